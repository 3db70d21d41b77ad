import type { PasskeyAuthenticator } from './client-options.js';
import { PasskeyClientError, type PasskeyClientErrorCode } from './errors.js';

/**
 * The patterns are for the error's name and message, joined by a colon, and the first match counts. Bitwarden's
 * errors have lost their name, so only the message tells them apart. KeePassXC translates its messages, and
 * gives two errors the number of their `DOMException` as a name.
 */
const CAUSES: [pattern: RegExp, code: PasskeyClientErrorCode, onlyIn?: 'create'][] = [
  // A browser calls these `NotAllowedError`, but trying again cannot help: the page is in a frame that may not
  // use passkeys, or has a bad certificate.
  [/feature is not enabled|ancestors|certificate errors/i, 'unsupported'],
  // In `get`, these two names are other failures, such as those of Firefox on Windows and macOS.
  [/^InvalidStateError:|Credential is excluded/, 'already_registered', 'create'],
  [/^ConstraintError:/, 'unsupported', 'create'],
  // Browsers do not say whether the user closed the prompt, it timed out, or they found no passkey.
  [/^(NotAllowed|Abort|Timeout)Error:|timed out or was not allowed/, 'cancelled'],
  [/^(NotSupportedError|9):|No supported key algorithms/, 'unsupported'],
  [/^(SecurityError|18):|with the current origin|valid https origin/, 'wrong_domain'],
];

/** An app's own authenticator may throw anything, and names a cause by throwing a `PasskeyClientError`. */
export function fromAuthenticatorError(
  cause: unknown,
  ceremony: keyof PasskeyAuthenticator,
): PasskeyClientError {
  if (cause instanceof PasskeyClientError) return cause;
  const { name = '', message = String(cause) } = Object(cause) as Partial<Error>;
  const [, code = 'authenticator_failed'] =
    CAUSES.find(
      ([pattern, , onlyIn = ceremony]) =>
        onlyIn === ceremony && pattern.test(`${name}: ${message}`),
    ) ?? [];
  // WebKit leaves the message empty.
  return new PasskeyClientError(code, message || name, { cause });
}
