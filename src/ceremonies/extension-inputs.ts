import type { ResolvedExtensions } from '../options/extension-options.js';
import { withoutUnset } from '../options/readers.js';

// A browser fails the whole ceremony if it gets an input that belongs to the other ceremony, such as
// `largeBlob.support` at a login. So each of these functions picks the inputs for one ceremony. Its result is
// the field `extensions` for the options, or nothing if there are no inputs.

type ExtensionsField = { extensions: Record<string, unknown> } | undefined;

export function registrationExtensions(
  choices: ResolvedExtensions,
  isConditional = false,
  appId?: string,
): ExtensionsField {
  const { credProps, prf, largeBlob, minPinLength, other, ...protection } = choices;
  return asField({
    // A protection policy is for security keys, and a conditional registration goes to a password manager. A
    // browser would refuse the strictest policy there, because it does not verify the user.
    ...(!isConditional && protection),
    prf,
    minPinLength,
    credProps: credProps === true ? true : undefined,
    largeBlob: largeBlob?.support && { support: largeBlob.support },
    // This makes `excludeCredentials` also cover the keys that were registered with U2F.
    appidExclude: appId,
    ...other?.registration,
  });
}

export function authenticationExtensions(
  choices: ResolvedExtensions,
  appId?: string,
): ExtensionsField {
  const { prf, largeBlob, other } = choices;
  return asField({
    prf: prf?.eval && prf,
    largeBlob: largeBlob?.read ? { read: true } : undefined,
    appid: appId,
    ...other?.authentication,
  });
}

function asField(inputs: Record<string, unknown>): ExtensionsField {
  const extensions = withoutUnset(inputs);
  return Object.keys(extensions).length > 0 ? { extensions } : undefined;
}
