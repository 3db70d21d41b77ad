import { HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { SignUpService } from '../../account/sign-up/sign-up.service.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../../request/http-exchange.js';
import { canonicalEmail } from '../../users/account.js';
import { SignUpDto } from '../dto/account.dto.js';
import { readBody } from '../dto/read-body.js';
import { MailRequestHandler } from '../mail-request-handler.js';
import { ACCOUNT_OPERATIONS } from '../openapi/account-operations.js';
import { Documented } from '../openapi/documented.decorator.js';

// An app with the `signUp` option gets one of these two classes. `mountController` makes it a Nest
// controller, and passes each handler its execution context.

/** The route `/signup` in an app that has a mailer. */
@Injectable()
export class SignUpByMailController {
  constructor(
    private readonly signUps: SignUpService,
    private readonly mailRequests: MailRequestHandler,
  ) {}

  @Post('signup')
  @HttpCode(202)
  @Documented(ACCOUNT_OPERATIONS.signUpByMail)
  async signUp(context: ExecutionContext): Promise<object> {
    const exchange = exchangeOf(context);
    await this.mailRequests.limitSender(exchange);
    const { email, name } = readFields(exchange.request);
    return this.mailRequests.answerThenMail(exchange.request, 'sign-up', (link) =>
      this.signUps.mailLink({ email, name }, link),
    );
  }
}

/** The route `/signup` in an app that has no mailer. */
@Injectable()
export class UnverifiedSignUpController {
  constructor(
    private readonly signUps: SignUpService,
    private readonly mailRequests: MailRequestHandler,
    private readonly relyingParties: RelyingPartyService,
  ) {}

  @Post('signup')
  @HttpCode(200)
  @Documented(ACCOUNT_OPERATIONS.unverifiedSignUp)
  async signUp(context: ExecutionContext) {
    const exchange = exchangeOf(context);
    // No mail is sent, but the same low limit slows down someone who probes for accounts.
    await this.mailRequests.limitSender(exchange);
    const { id: rpId } = await this.relyingParties.forRequest(exchange.request);
    const { earlierToken, ...fields } = readFields(exchange.request);
    return { enrollment_token: await this.signUps.issueToken(fields, rpId, earlierToken) };
  }
}

function readFields(request: PasskeyRequest) {
  const { email, name = '', earlier_token: earlierToken } = readBody(new SignUpDto(), request);
  return { email: canonicalEmail(email), name: name.trim(), earlierToken };
}
