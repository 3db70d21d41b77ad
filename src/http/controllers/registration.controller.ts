import { HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { RegistrationFinisher } from '../../ceremonies/registration-finisher.js';
import { RegistrationOptionsIssuer } from '../../ceremonies/registration-options-issuer.js';
import { assertAppUrlMatches } from '../../relying-party/relying-party.service.js';
import { RegisterDto } from '../dto/credential.dto.js';
import { toPasskeyView } from '../dto/passkey.view.js';
import { readBody } from '../dto/read-body.js';
import { RegisterOptionsDto } from '../dto/requests.dto.js';
import { registrantOf, RegistrationGuard } from '../guards/registration.guard.js';
import { AuthenticateWith } from '../mount-controller.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';

/**
 * The two routes that add a passkey.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class RegistrationController {
  constructor(
    private readonly options: RegistrationOptionsIssuer,
    private readonly registration: RegistrationFinisher,
  ) {}

  @Post('register/options')
  @HttpCode(200)
  @AuthenticateWith(RegistrationGuard)
  @Documented(OPERATIONS.registerOptions)
  registerOptions(context: ExecutionContext) {
    const { account, relyingParty, request, enrollment } = registrantOf(context);
    const body = readBody(new RegisterOptionsDto(), request);
    if (body.app_url) assertAppUrlMatches(relyingParty, body.app_url);
    return this.options.issue(account, {
      relyingParty,
      request,
      enrollment,
      rpName: body.app_name?.trim(),
      conditional: body.mediation === 'conditional',
    });
  }

  @Post('register')
  @HttpCode(200)
  @AuthenticateWith(RegistrationGuard)
  @Documented(OPERATIONS.register)
  async register(context: ExecutionContext) {
    const { account, ...call } = registrantOf(context);
    const { label } = readBody(new RegisterDto(), call.request);
    return {
      passkey: toPasskeyView(
        await this.registration.finish(call.request.body, account, { ...call, label }),
      ),
    };
  }
}
