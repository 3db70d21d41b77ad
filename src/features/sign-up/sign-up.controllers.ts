import { Injectable } from '@nestjs/common';
import { IsOptional, IsString } from 'class-validator';
import { CheckedBy, IsOneLine, Unchecked } from '../../nest/routing/read-body.js';
import { ENROLLMENT_TOKEN, SIGN_UP_FIELDS } from '../../nest/routes/ceremony-schemas.js';
import { Route, type RouteRequest } from '../../nest/routing/route.decorator.js';
import { object, SHORT_TEXT } from '../../nest/routing/schema.js';
import { canonicalEmail } from '../../core/users/account.js';
import { problemWithNewEmail } from '../mail/email-address.js';
import { MailRequestHandler } from '../mail/mail-request-handler.js';
import { SignUpFieldChecker } from './sign-up-fields.js';
import { SignUpService, type NewUser } from './sign-up.service.js';

export class SignUpDto {
  @CheckedBy('isEmail', problemWithNewEmail, SHORT_TEXT) email!: string;
  @IsOptional() @IsOneLine() name?: string;
  @Unchecked(SIGN_UP_FIELDS) fields?: unknown;
}

class UnverifiedSignUpDto extends SignUpDto {
  @IsOptional() @IsString() earlier_token?: string;
}

export function newUserOf({ email, name = '' }: SignUpDto): NewUser {
  return { email: canonicalEmail(email), name: name.trim() };
}

/** The route `/signup` in an app that has a mailer. */
@Injectable()
export class SignUpByMailController {
  constructor(
    private readonly signUps: SignUpService,
    private readonly fieldChecker: SignUpFieldChecker,
    private readonly mailRequests: MailRequestHandler,
  ) {}

  @Route('POST /signup', {
    summary: 'Ask for a sign-up link by mail',
    limit: 'mail',
    body: SignUpDto,
    status: 202,
    answer: object({}),
  })
  async signUp(request: RouteRequest<SignUpDto>): Promise<object> {
    const user = newUserOf(request.body);
    await this.fieldChecker.checkIfGiven(request.request, user.email);
    const { token } = this.signUps.tokenToMail(user, request.relyingParty.id);
    return this.mailRequests.answerThenMail(request, 'sign-up', (reply) =>
      this.signUps.mailLink(user.email, reply, token),
    );
  }
}

/** The route `/signup` in an app that has no mailer. */
@Injectable()
export class UnverifiedSignUpController {
  constructor(
    private readonly signUps: SignUpService,
    private readonly fieldChecker: SignUpFieldChecker,
  ) {}

  @Route('POST /signup', {
    summary: 'Get a sign-up token, for the two register routes',
    // No mail is sent, but the same low limit slows down someone who probes for accounts.
    limit: 'mail',
    body: UnverifiedSignUpDto,
    answer: ENROLLMENT_TOKEN,
    errors: ['account_exists'],
  })
  async signUp({ request, relyingParty, body }: RouteRequest<UnverifiedSignUpDto>) {
    const user = newUserOf(body);
    await this.fieldChecker.checkIfGiven(request, user.email);
    return {
      enrollment_token: await this.signUps.issueToken(user, relyingParty.id, body.earlier_token),
    };
  }
}
