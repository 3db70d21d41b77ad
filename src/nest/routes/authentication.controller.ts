import { Inject, Injectable } from '@nestjs/common';
import { IsBoolean, IsIn, IsOptional } from 'class-validator';
import { AuthenticationOptionsIssuer } from '../../core/ceremonies/authentication-options-issuer.js';
import { AuthenticationService } from '../../core/ceremonies/authentication.service.js';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { RequestAuthenticator } from '../guard/request-authenticator.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import { isRecord } from '../../core/request/json-values.js';
import { TokenService } from '../../core/sessions/token.service.js';
import { AssertionDto, readAssertion } from './credential.dto.js';
import { IsBinary, IsOneLine, readBody } from '../routing/read-body.js';
import {
  ASSERTION_ERRORS,
  CHOICES,
  DESCRIPTORS,
  REQUIREMENT,
  USER_ID,
} from './ceremony-schemas.js';
import { SignedIn } from '../routing/callers.js';
import { Route, type RouteRequest } from '../routing/route.decorator.js';
import { BYTES, FLAG, INTEGER, object, TEXT } from '../routing/schema.js';

class VerifyOptionsDto {
  @IsOptional() @IsBinary('id') credential_id?: string;
  // This is not checked as an email address, because some apps sign users in by a user name.
  @IsOptional() @IsOneLine() email?: string;
  @IsOptional() @IsIn(['required', 'preferred', 'discouraged']) user_verification?: string;
}

class LogoutDto {
  @IsOptional() @IsBoolean() keep_device?: boolean;
}

/** The routes that start an authentication, finish a verification, and sign out. */
@Injectable()
export class AuthenticationController {
  constructor(
    private readonly options: AuthenticationOptionsIssuer,
    private readonly authentication: AuthenticationService,
    private readonly tokens: TokenService,
    private readonly authenticator: RequestAuthenticator,
    private readonly rateLimits: RateLimitService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route('POST /verify/options', {
    summary: 'Start a login or a verification',
    limit: 'sign-in',
    unreadBody: VerifyOptionsDto,
    answer: object({
      challenge: BYTES,
      rpId: TEXT,
      timeout: INTEGER,
      userVerification: REQUIREMENT,
      allowCredentials: DESCRIPTORS,
      ...CHOICES,
    }),
  })
  verifyOptions({ exchange, request, relyingParty }: RouteRequest) {
    // Most logins send `{}`, because the user has not typed an email. Skipping the validator for those saves time.
    const isEmpty = isRecord(request.body) && Object.keys(request.body).length === 0;
    const body = isEmpty ? new VerifyOptionsDto() : readBody(new VerifyOptionsDto(), request);
    // A page that offers passkeys in the browser's autofill list may wait for a long time. This header tells
    // it when to ask for a new challenge.
    exchange.response.header('X-Passkey-Challenge-TTL', String(this.settings.challengeTtlMs));
    return this.options.forLogin(
      { relyingParty, request },
      { email: body.email, credentialId: body.credential_id },
      this.options.configuredChoices(body.user_verification === 'required'),
    );
  }

  @Route('POST /verify', {
    summary: 'Get a proof, for X-Passkey-Proof; starts no session',
    limit: 'sign-in',
    unreadBody: AssertionDto,
    answer: object({
      user: object({ id: USER_ID }),
      passkey: object({ id: INTEGER }),
      proof: TEXT,
      'single_use?': FLAG,
    }),
    errors: ASSERTION_ERRORS,
  })
  async verify({ exchange, request, context }: RouteRequest) {
    const { assertion, rawId, remember } = readAssertion(request);
    const { result, proof } = await this.rateLimits.limitFailedAttempts(exchange, rawId, () =>
      this.authentication.verify(assertion, exchange, {
        remember,
        userIdFromAppLogin: () => this.authenticator.userIdFromAppLogin(context),
        appReceivesResult: false,
      }),
    );
    return {
      user: { id: result.account.originalId },
      passkey: { id: result.passkey.id },
      proof,
      ...(result.requestDigest && { single_use: true }),
    };
  }

  @Route('POST /logout', {
    summary: 'End the token, the proof and the trust in this device',
    needsBearer: true,
    body: LogoutDto,
    bodyOptions: { ignoreOtherTypes: true },
    errors: SignedIn.errors,
  })
  async logout({ exchange, relyingParty, body }: RouteRequest<LogoutDto>): Promise<void> {
    const hasEndedAny = await this.tokens.logout(exchange, relyingParty, {
      keepDevice: body.keep_device === true,
    });
    // With `sessionFromLogin` it is usual to find nothing to end, because the app ends its own login.
    if (hasEndedAny || this.settings.sessionFromLogin) return;
    throw new PasskeyError('unauthenticated', 'There is no passkey session to end.');
  }
}
