import { Injectable } from '@nestjs/common';
import { IsOptional, IsString } from 'class-validator';
import { CheckedBy, IsOneLine } from '../../nest/routing/read-body.js';
import { ENROLLMENT_TOKEN } from '../../nest/routes/ceremony-schemas.js';
import { Route, type RouteRequest } from '../../nest/routing/route.decorator.js';
import { object, SHORT_TEXT } from '../../nest/routing/schema.js';
import { canonicalEmail } from '../../core/users/account.js';
import { hasLookAlikes, isEmailAddress } from '../mail/email-address.js';
import { MailRequestHandler } from '../mail/mail-request-handler.js';
import { SignUpService, type SignUpFields } from './sign-up.service.js';

/**
 * It checks the canonical form, because that is what gets mailed and stored. A domain without a dot is nearly
 * always a typing mistake, so it is refused too.
 */
function problemWithNewEmail(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  const email = canonicalEmail(value);
  if (!isEmailAddress(email) || !/@(.+\.|localhost$)/.test(email))
    return 'must be one email address';
  if (hasLookAlikes(email.slice(0, email.lastIndexOf('@'))))
    return 'must not mix alphabets, nor have look-alikes such as full-width letters';
  // A unique index on MySQL usually ignores accents. The owner of exämple.com could otherwise take, or probe
  // for, every address at example.com.
  return /@[ -~]+$/.test(email)
    ? undefined
    : 'must have its domain in ASCII, such as xn--exmple-cua.com';
}

class SignUpDto {
  @CheckedBy('isEmail', problemWithNewEmail, SHORT_TEXT) email!: string;
  @IsOptional() @IsOneLine() name?: string;
}

class UnverifiedSignUpDto extends SignUpDto {
  @IsOptional() @IsString() earlier_token?: string;
}

function fieldsOf({ email, name = '' }: SignUpDto): SignUpFields {
  return { email: canonicalEmail(email), name: name.trim() };
}

/** The route `/signup` in an app that has a mailer. */
@Injectable()
export class SignUpByMailController {
  constructor(
    private readonly signUps: SignUpService,
    private readonly mailRequests: MailRequestHandler,
  ) {}

  @Route('POST /signup', {
    summary: 'Ask for a sign-up link by mail',
    limit: 'mail',
    body: SignUpDto,
    status: 202,
    answer: object({}),
  })
  signUp(request: RouteRequest<SignUpDto>): Promise<object> {
    return this.mailRequests.answerThenMail(request, 'sign-up', (reply) =>
      this.signUps.mailLink(fieldsOf(request.body), reply),
    );
  }
}

/** The route `/signup` in an app that has no mailer. */
@Injectable()
export class UnverifiedSignUpController {
  constructor(private readonly signUps: SignUpService) {}

  @Route('POST /signup', {
    summary: 'Get a sign-up token, for the two register routes',
    // No mail is sent, but the same low limit slows down someone who probes for accounts.
    limit: 'mail',
    body: UnverifiedSignUpDto,
    answer: ENROLLMENT_TOKEN,
    errors: ['account_exists'],
  })
  async signUp({ relyingParty, body }: RouteRequest<UnverifiedSignUpDto>) {
    return {
      enrollment_token: await this.signUps.issueToken(
        fieldsOf(body),
        relyingParty.id,
        body.earlier_token,
      ),
    };
  }
}
