import { HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { CreationOptionsIssuer } from '../ceremonies/creation-options.js';
import { Registration } from '../ceremonies/registration.js';
import { Enrollments, isEnrollmentToken } from '../credentials/enrollments.js';
import { exchangeOf } from '../guard/execution-context.js';
import { Gatekeeper } from '../guard/gatekeeper.js';
import { Visitors } from '../guard/visitors.js';
import { bearerOf } from '../options/http-exchange.js';
import { assertOwnAddress, RelyingParties } from '../options/relying-parties.js';
import { readBody } from './body.js';
import { RegisterDto } from './credential.dto.js';
import { Documented } from './openapi.js';
import { OPERATIONS } from './operations.js';
import { RegisterOptionsDto } from './requests.dto.js';
import { toView } from './passkey.view.js';

@Injectable()
export class RegistrationController {
  constructor(
    private readonly parties: RelyingParties,
    private readonly visitors: Visitors,
    private readonly gatekeeper: Gatekeeper,
    private readonly enrollments: Enrollments,
    private readonly options: CreationOptionsIssuer,
    private readonly registration: Registration,
  ) {}

  @Post('register/options')
  @HttpCode(200)
  @Documented(OPERATIONS.registerOptions)
  async registerOptions(context: ExecutionContext) {
    const { account, party, request } = await this.admit(context);
    const body = readBody(new RegisterOptionsDto(), request);
    if (body.app_url) assertOwnAddress(party, body.app_url);
    return this.options.for(account, {
      party,
      request,
      rpName: body.app_name?.trim(),
      conditional: body.mediation === 'conditional',
    });
  }

  @Post('register')
  @HttpCode(200)
  @Documented(OPERATIONS.register)
  async register(context: ExecutionContext) {
    const { account, ...call } = await this.admit(context);
    const { label } = readBody(new RegisterDto(), call.request);
    return {
      passkey: toView(
        await this.registration.finish(call.request.body, account, { ...call, label }),
      ),
    };
  }

  /** The holder of an enrollment token, or a user who has stepped up. */
  private async admit(context: ExecutionContext) {
    const { request } = exchangeOf(context);
    const bearer = bearerOf(request);
    if (isEnrollmentToken(bearer)) {
      const party = await this.parties.for(request);
      const enrollment = await this.enrollments.open(bearer, party.id);
      return { account: enrollment.account, party, request, enrollment };
    }
    const visitor = await this.visitors.signedIn(context);
    await this.gatekeeper.demandStepUp(visitor);
    return { account: visitor.account, party: visitor.party, request };
  }
}
