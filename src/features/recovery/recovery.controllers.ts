import { Injectable } from '@nestjs/common';
import { IsOptional } from 'class-validator';
import { CheckedBy, IsOneLine, IsShortText } from '../../nest/routing/read-body.js';
import { ENROLLMENT_TOKEN } from '../../nest/routes/ceremony-schemas.js';
import { SignedIn, WithRecentPasskey, type UserRequest } from '../../nest/routing/callers.js';
import { Route, type RouteRequest } from '../../nest/routing/route.decorator.js';
import { INTEGER, listOf, object, SHORT_TEXT, TEXT } from '../../nest/routing/schema.js';
import { canonicalEmail } from '../../core/users/account.js';
import { isEmailAddress } from '../mail/email-address.js';
import { MailRequestHandler } from '../mail/mail-request-handler.js';
import { RecoveryCodeService } from './recovery-code.service.js';
import { RecoveryService } from './recovery.service.js';

function problemWithEmail(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  return isEmailAddress(canonicalEmail(value)) ? undefined : 'must be one email address';
}

class RecoverDto {
  // No mail could go to anything else, and the user would wait for it in vain.
  @CheckedBy('isEmail', problemWithEmail, SHORT_TEXT) email!: string;
}

class CreateCodesDto {
  @IsOptional() @IsShortText() replaces?: string;
}

class RecoverByCodeDto {
  // This is not checked as an email address, because some apps sign users in by a user name.
  @IsOneLine() email!: string;
  @IsShortText() code!: string;
}

/** The route of the option `recovery.email`. */
@Injectable()
export class RecoveryByMailController {
  constructor(
    private readonly recoveries: RecoveryService,
    private readonly mailRequests: MailRequestHandler,
  ) {}

  @Route('POST /recover', {
    summary: 'Ask for a recovery link by mail',
    limit: 'mail',
    body: RecoverDto,
    status: 202,
    answer: object({}),
  })
  recover(request: RouteRequest<RecoverDto>): Promise<object> {
    return this.mailRequests.answerThenMail(request, 'recovery', (reply) =>
      this.recoveries.mailLink(canonicalEmail(request.body.email), reply),
    );
  }
}

/** The routes of the option `recovery.codes`. */
@Injectable()
export class RecoveryCodesController {
  constructor(
    private readonly codes: RecoveryCodeService,
    private readonly recoveries: RecoveryService,
  ) {}

  @Route('POST /recover/code', {
    summary: 'Get a recovery token for a code, for the two register routes',
    limit: 'public',
    body: RecoverByCodeDto,
    answer: ENROLLMENT_TOKEN,
    errors: ['recovery_code_invalid', 'user_inactive'],
  })
  async recover({ request, relyingParty, body: { email, code } }: RouteRequest<RecoverByCodeDto>) {
    const context = { relyingParty, request };
    return {
      enrollment_token: await this.recoveries.tokenForCode(canonicalEmail(email), code, context),
    };
  }

  @Route('POST /recovery-codes', {
    summary: 'Make new recovery codes, in place of any earlier ones',
    caller: WithRecentPasskey,
    body: CreateCodesDto,
    // Released clients may send any body, or none.
    bodyOptions: { ignoreOtherTypes: true },
    answer: object({ codes: listOf(TEXT), set_id: TEXT }),
    errors: ['recovery_codes_changed'],
  })
  async create({ user, request, relyingParty, body }: UserRequest<CreateCodesDto>) {
    const { codes, setId } = await this.codes.replace(
      user,
      { relyingParty, request },
      body.replaces,
    );
    return { codes, set_id: setId };
  }

  @Route('GET /recovery-codes', {
    summary: 'Count the recovery codes that are left',
    caller: SignedIn,
    answer: object({ remaining: INTEGER, set_id: TEXT }),
  })
  async count({ user, relyingParty }: UserRequest) {
    const { count, setId } = await this.codes.countAt(relyingParty.id, user.account.id);
    return { remaining: count, set_id: setId };
  }
}
