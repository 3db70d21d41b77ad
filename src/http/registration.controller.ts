import { Get, HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { Registration } from '../ceremonies/registration.js';
import { PasskeyStore } from '../credentials/passkey.store.js';
import { Visitors } from '../guard/visitors.js';
import { assertOwnAddress } from '../options/relying-parties.js';
import { readBody } from './body.js';
import { RegisterDto } from './credential.dto.js';
import { RegisterOptionsDto } from './options.dto.js';
import { toView } from './passkey.view.js';
import { Context } from './route.guard.js';

@Injectable()
export class RegistrationController {
  constructor(
    private readonly visitors: Visitors,
    private readonly registration: Registration,
    private readonly passkeys: PasskeyStore,
  ) {}

  @Get()
  async list(@Context() context: ExecutionContext) {
    const { account } = await this.visitors.identify(context);
    return (await this.passkeys.list(account.id)).map(toView);
  }

  @Post('register/options')
  @HttpCode(200)
  async registerOptions(@Context() context: ExecutionContext) {
    const { account, party, exchange } = await this.visitors.identify(context);
    const body = readBody(new RegisterOptionsDto(), exchange.request.body);
    if (body.app_url) assertOwnAddress(party, body.app_url);
    return this.registration.start(account, party, {
      rpName: body.app_name?.trim(),
      conditional: body.mediation === 'conditional',
    });
  }

  @Post('register')
  @HttpCode(200)
  async register(@Context() context: ExecutionContext) {
    const { account, party, exchange } = await this.visitors.identify(context);
    const { label } = readBody(new RegisterDto(), exchange.request.body);
    return {
      passkey: toView(
        await this.registration.finish(exchange.request.body, account, party, { label }),
      ),
    };
  }
}
