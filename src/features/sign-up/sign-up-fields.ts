import { Inject, Injectable } from '@nestjs/common';
import { validationFailed } from '../../core/errors/passkey.error.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { isBlank, isRecord } from '../../core/request/json-values.js';
import { SIGN_UP_CLASS, type PasskeySignUp, type SignUpStatic } from './sign-up.options.js';

const MAX_BYTES = 1024;

/**
 * Checks `fields` in the body of a sign-up's requests. Only those that come with the passkey count. Anyone can ask for a link
 * to any address, so nothing that is sent to `/signup` is the consent of its owner.
 */
@Injectable()
export class SignUpFieldChecker {
  constructor(
    @Inject(SIGN_UP_CLASS) private readonly appClass: PasskeySignUp | undefined,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: SignUpStatic,
  ) {}

  /** For the steps before the passkey, so that a refusal comes before the mail or the prompt. */
  async checkIfGiven(request: PasskeyRequest | undefined, email: string): Promise<void> {
    if (givenIn(request) !== undefined) await this.check(request, email);
  }

  /** Returns what the app's `checkFields` makes of the fields. */
  async check(request: PasskeyRequest | undefined, email: string): Promise<unknown> {
    const needsTerms = !!this.staticOptions.pages?.termsUrl;
    if (!needsTerms && !this.appClass?.checkFields) return undefined;
    const fields = givenIn(request) ?? {};
    if (!isRecord(fields) || bytesOf(fields) > MAX_BYTES)
      throw validationFailed({
        fields: [`fields must be a JSON object of at most ${MAX_BYTES} bytes`],
      });
    if (needsTerms && fields.terms !== true)
      throw validationFailed({ 'fields.terms': ['fields.terms must be true'] });
    return await this.appClass?.checkFields?.(fields, { email });
  }
}

function givenIn(request: PasskeyRequest | undefined): unknown {
  const fields = isRecord(request?.body) ? request.body.fields : undefined;
  return isBlank(fields) ? undefined : fields;
}

function bytesOf(fields: object): number {
  try {
    return Buffer.byteLength(JSON.stringify(fields));
  } catch {
    // It is nested too deeply to be written, and so far too large.
    return Infinity;
  }
}
