import { Injectable } from '@nestjs/common';
import { IsString } from 'class-validator';
import { ceremonyEventFields } from '../../core/ceremonies/ceremony-context.js';
import { digest } from '../../core/crypto/digest.js';
import { canonicalCode, newCode } from '../../core/crypto/typed-code.js';
import { PasskeyError, undefinedIfRefused } from '../../core/errors/passkey.error.js';
import { EventBus } from '../../core/events/event-bus.js';
import {
  EnrollmentTokenService,
  type EnrollmentKind,
  type SharedUse,
} from '../../core/passkeys/enrollment-token.service.js';
import { ENROLLMENT_TOKEN } from '../../nest/routes/ceremony-schemas.js';
import { IsShortText } from '../../nest/routing/read-body.js';
import { Route, type RouteRequest } from '../../nest/routing/route.decorator.js';
import { object, TEXT } from '../../nest/routing/schema.js';
import { MailRequestHandler } from '../mail/mail-request-handler.js';
import { SignUpFieldChecker } from '../sign-up/sign-up-fields.js';
import { newUserOf, SignUpDto } from '../sign-up/sign-up.controllers.js';
import { SIGN_UP, SignUpService, type SignUpContent } from '../sign-up/sign-up.service.js';

/** Two groups hold 50 bits. Nobody can try a noticeable part of those over a network, so attempts need no count. */
const GROUPS = 2;

/** A request token is encrypted, so its holder cannot try codes against it without the server. */
const SIGN_UP_REQUEST: EnrollmentKind<SharedUse & { signUp: SignUpContent; codeHash: string }> = {
  name: 'sign-up request',
};

/** Comparing hashes takes a time that says nothing about the code. */
const hashOf = (code: string) => digest('sign-up code', canonicalCode(code));

class SignUpCodeDto {
  @IsString() request_token!: string;
  @IsShortText() code!: string;
}

/** The routes of a sign-up whose mail has a code. The link, the request token and the code's token share one use. */
@Injectable()
export class SignUpCodeController {
  constructor(
    private readonly signUps: SignUpService,
    private readonly fieldChecker: SignUpFieldChecker,
    private readonly mailRequests: MailRequestHandler,
    private readonly tokens: EnrollmentTokenService,
    private readonly events: EventBus,
  ) {}

  /** An email that has an account gets a request token too, whose code is never mailed. */
  @Route('POST /signup', {
    summary: 'Ask for a sign-up link and code by mail',
    limit: 'mail',
    body: SignUpDto,
    status: 202,
    answer: object({ request_token: TEXT }),
  })
  async signUp(request: RouteRequest<SignUpDto>) {
    const rpId = request.relyingParty.id;
    const user = newUserOf(request.body);
    await this.fieldChecker.checkIfGiven(request.request, user.email);
    const { token, content, use } = this.signUps.tokenToMail(user, rpId);
    const code = newCode(GROUPS);
    await this.mailRequests.answerThenMail(request, 'sign-up', (reply) =>
      this.signUps.mailLink(user.email, reply, token, code),
    );
    const sealed = { ...use, signUp: content, codeHash: hashOf(code) };
    return { request_token: this.tokens.issue(SIGN_UP_REQUEST, sealed, rpId) };
  }

  @Route('POST /signup/code', {
    summary: 'Get a sign-up token for the mailed code, for the two register routes',
    limit: 'public',
    body: SignUpCodeDto,
    answer: ENROLLMENT_TOKEN,
    errors: ['sign_up_code_invalid'],
  })
  async useCode({ request, relyingParty, body }: RouteRequest<SignUpCodeDto>) {
    const opened = await this.tokens
      .open(SIGN_UP_REQUEST, body.request_token, relyingParty.id)
      .catch(undefinedIfRefused);
    if (opened?.codeHash !== hashOf(body.code)) {
      const code = 'sign_up_code_invalid';
      this.events.emit('passkey.sign_up_failed', {
        ...ceremonyEventFields({ relyingParty, request }),
        code,
      });
      // One message serves for all causes. Whoever asked for a stranger's mail must not learn that its link was used.
      throw new PasskeyError(
        code,
        'This is not the code of this request, or it has expired or been used.',
      );
    }
    const { signUp, nonce, expiresAt } = opened;
    const content = { ...signUp, wasMailed: false, isForCode: true as const, nonce, expiresAt };
    return { enrollment_token: this.tokens.issue(SIGN_UP, content, relyingParty.id) };
  }
}
