import { ALGORITHM_IDS } from '../crypto/algorithms.js';
import {
  bytes,
  flag,
  listOf,
  oneOf,
  optional,
  record,
  withDefault,
  withoutUnset,
  type Reader,
} from './readers.js';

const REQUIREMENTS = ['required', 'preferred', 'discouraged'] as const;
const HINTS = ['security-key', 'client-device', 'hybrid'] as const;

export type Requirement = (typeof REQUIREMENTS)[number];

/** What may be chosen for either ceremony, in the module's options or for one call. */
export interface AuthenticationChoices {
  /**
   * Whether the authenticator must check a PIN or biometrics. `required` is enforced.
   * @default 'preferred'
   */
  userVerification?: Requirement;
  /**
   * The kinds of authenticator that the browser should offer first.
   * @default []
   */
  hints?: (typeof HINTS)[number][];
  /** @default {} */
  extensions?: {
    /** Asks, at registration, whether the passkey is discoverable. */
    credProps?: boolean;
    /** `{}` turns the PRF on for a new passkey; `eval` asks for outputs. Strings are base64url. */
    prf?: { eval?: { first: Uint8Array | string; second?: Uint8Array | string } };
  };
}

/** What may be chosen for a registration, in the module's options or for one call. */
export interface RegistrationChoices extends AuthenticationChoices {
  /**
   * Whether the passkey must be discoverable, and so able to sign in with no name typed.
   * @default 'preferred'
   */
  residentKey?: Requirement;
  /**
   * Lets an authenticator register again for the same user.
   * @default false
   */
  allowDuplicates?: boolean;
  /** @default either */
  attachment?: 'platform' | 'cross-platform';
  /**
   * COSE algorithms, most wanted first.
   * @default [-7, -257, -8] (ES256, RS256, EdDSA)
   */
  algorithms?: number[];
}

const salt: Reader<string> = (value, name) => bytes(1024)(value, name).toString('base64url');

const AUTHENTICATION = {
  userVerification: withDefault(oneOf(REQUIREMENTS), 'preferred'),
  hints: withDefault(listOf(oneOf(HINTS)), []),
  extensions: withDefault(
    record({
      credProps: optional(flag),
      prf: optional(record({ eval: optional(record({ first: salt, second: optional(salt) })) })),
    }),
    {},
  ),
};

export const CHOICES = {
  ...AUTHENTICATION,
  residentKey: withDefault(oneOf(REQUIREMENTS), 'preferred'),
  allowDuplicates: withDefault(flag, false),
  attachment: optional(oneOf(['platform', 'cross-platform'])),
  algorithms: withDefault(listOf(oneOf(ALGORITHM_IDS), { min: 1 }), [-7, -257, -8]),
};

/** Checks one call's choices, and takes the rest from the module's. */
function overriding<Shape extends Record<string, Reader<unknown>>>(shape: Shape) {
  const read = record(shape);
  return (settings: ReturnType<typeof read>, call: object) => {
    const defaults = Object.entries(settings).filter(([key]) => key in shape);
    return read({ ...Object.fromEntries(defaults), ...withoutUnset(call) }, '');
  };
}

export const resolveAuthenticationChoices = overriding(AUTHENTICATION);
export const resolveRegistrationChoices = overriding(CHOICES);

export type ResolvedAuthenticationChoices = ReturnType<typeof resolveAuthenticationChoices>;
export type ResolvedRegistrationChoices = ReturnType<typeof resolveRegistrationChoices>;
