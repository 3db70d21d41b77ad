import { Logger } from '@nestjs/common';
import type { ImportedPasskey } from './imported-passkey.js';

const NO_USER_VERIFICATION =
  "A passkey is imported without uvInitialized, so its PIN or biometrics will not count. It fails userVerified routes and userVerification: 'required' until your own login vouches for it. Pass uvInitialized: true if the other system required user verification, or false to silence this warning.";

const HANDLE_LOOKS_LIKE_TEXT =
  'A passkey is imported with a userHandle that looks like an id, but a string there is read as base64. If the handle is this text itself, the passkey cannot sign in. Remove it, and import it with userHandleText.';

const NUMBER_OR_UUID = /^(\d+|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$/i;

/** Logs what is allowed in an import but is probably a mistake. Each warning is logged once. */
export class ImportWarnings {
  private readonly logged = new Set<string>();

  missingUserVerification(): void {
    this.logOnce(NO_USER_VERIFICATION);
  }

  /** This cannot be an error. If the other system sent the id unencoded, browsers read it as base64 too. */
  checkUserHandle({ userHandle, adoptUserHandle }: ImportedPasskey): void {
    if (
      !adoptUserHandle &&
      typeof userHandle === 'string' &&
      NUMBER_OR_UUID.test(userHandle.trim())
    )
      this.logOnce(HANDLE_LOOKS_LIKE_TEXT);
  }

  private logOnce(warning: string): void {
    if (!this.logged.has(warning)) new Logger('Passkey').warn(warning);
    this.logged.add(warning);
  }
}
