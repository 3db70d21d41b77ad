import { isUint8Array } from 'node:util/types';
import { isRecord, withoutUnset } from '../request/json-values.js';
import {
  bytes,
  flag,
  invalid,
  oneOf,
  optional,
  record,
  type Reader,
  type ReadersOf,
} from './readers.js';

const PROTECTION_POLICIES = [
  'userVerificationOptional',
  'userVerificationOptionalWithCredentialIDList',
  'userVerificationRequired',
] as const;

/**
 * The WebAuthn extensions to ask for, under the names that the standards give their inputs. A browser or an
 * authenticator that lacks an extension ignores it. The module sends each input only in the ceremony that
 * allows it.
 */
export interface ExtensionChoices {
  /** Asks the browser whether a new passkey is discoverable, which means that it works without a user name. */
  credProps?: boolean;
  /**
   * The PRF (pseudo-random function) extension lets your page derive a secret key from a passkey. `{}` turns
   * it on for a new passkey. `eval` asks for the outputs for one or two inputs, given as bytes or base64url.
   */
  prf?: { eval?: { first: Uint8Array | string; second?: Uint8Array | string } };
  /**
   * Lets your page keep some data with a passkey. `support` asks for a new passkey that can do so, and `read`
   * asks for the data at each authentication.
   */
  largeBlob?: { support?: 'required' | 'preferred'; read?: boolean };
  /** The `credProtect` extension: when a security key may use the new passkey without a PIN. */
  credentialProtectionPolicy?: (typeof PROTECTION_POLICIES)[number];
  /** Asks the browser to refuse a security key that cannot follow `credentialProtectionPolicy`. */
  enforceCredentialProtectionPolicy?: boolean;
  /** Asks a security key for the shortest PIN that it accepts. It tells only sites that its owner listed. */
  minPinLength?: boolean;
  /** The inputs of any other extension, for each ceremony. The browser gets them as they are, in JSON. */
  other?: { registration?: Record<string, unknown>; authentication?: Record<string, unknown> };
}

const prfInput: Reader<string> = (value, name) => bytes(1024)(value, name).toString('base64url');

/** Reads a value that JSON can hold. Bytes become base64url, as they do in all of WebAuthn's JSON. */
const jsonValue: Reader<unknown> = (value, name) => {
  if (isUint8Array(value)) return Buffer.from(value).toString('base64url');
  if (Array.isArray(value))
    return Object.freeze(value.map((entry, index) => jsonValue(entry, `${name}[${index}]`)));
  if (isRecord(value)) return jsonObject(value, name);
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
    ? value
    : invalid(name, 'must be text, a number, true or false, a Uint8Array, a list or an object');
};

const jsonObject: Reader<Readonly<Record<string, unknown>>> = (value, name) => {
  // JSON would turn an `ArrayBuffer` or a `Map` into `{}`, and lose its content.
  if (!isRecord(value) || Object.prototype.toString.call(value) !== '[object Object]')
    invalid(name, 'must be a plain object; give bytes as a Uint8Array');
  const entries = Object.entries(withoutUnset(value));
  return Object.freeze(
    Object.fromEntries(entries.map(([key, entry]) => [key, jsonValue(entry, `${name}.${key}`)])),
  );
};

export const readExtensions = record({
  credProps: optional(flag),
  prf: optional(
    record({ eval: optional(record({ first: prfInput, second: optional(prfInput) })) }),
  ),
  largeBlob: optional(
    record({ support: optional(oneOf(['required', 'preferred'])), read: optional(flag) }),
  ),
  credentialProtectionPolicy: optional(oneOf(PROTECTION_POLICIES)),
  enforceCredentialProtectionPolicy: optional(flag),
  minPinLength: optional(flag),
  other: optional(
    record({ registration: optional(jsonObject), authentication: optional(jsonObject) }),
  ),
} satisfies ReadersOf<ExtensionChoices>);

export type ResolvedExtensions = ReturnType<typeof readExtensions>;

/** Chromium refuses to register with these combinations, so nobody who uses it could add a passkey. */
export function assertProtectionPolicyFits(choices: {
  extensions: ResolvedExtensions;
  userVerification: string;
  residentKey: string;
}): void {
  const name = 'extensions.credentialProtectionPolicy';
  const { credentialProtectionPolicy: policy, enforceCredentialProtectionPolicy: isEnforced } =
    choices.extensions;
  if (policy === 'userVerificationRequired' && choices.userVerification !== 'required')
    invalid(name, `${policy} needs userVerification: 'required'`);
  if (policy === 'userVerificationOptional' && choices.residentKey === 'discouraged')
    invalid(name, `${policy} is for discoverable passkeys; remove residentKey: 'discouraged'`);
  if (isEnforced && (!policy || policy === 'userVerificationOptional'))
    invalid(name, 'must be stricter than userVerificationOptional if it is enforced');
}
