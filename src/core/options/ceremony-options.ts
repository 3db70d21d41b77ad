import { ALGORITHM_IDS, isMissingFromNode, NODE_LACKS_ML_DSA } from '../crypto/algorithms.js';
import { withoutUnset } from '../request/json-values.js';
import {
  assertProtectionPolicyFits,
  readExtensions,
  type ExtensionChoices,
} from './extension-options.js';
import {
  flag,
  invalid,
  listOf,
  oneOf,
  optional,
  record,
  withDefault,
  type Reader,
  type ReadersOf,
} from './readers.js';

const REQUIREMENTS = ['required', 'preferred', 'discouraged'] as const;
const HINTS = ['security-key', 'client-device', 'hybrid'] as const;

/** How strongly the server asks the browser for a feature. */
export type Requirement = (typeof REQUIREMENTS)[number];

/**
 * What the module asks of the browser, both when a user registers a passkey and when they authenticate with
 * one. Set these in the module's options, or for one call of `PasskeyCeremonies`.
 */
export interface AuthenticationChoices {
  /**
   * Whether the authenticator (the device or password manager that keeps the passkey) checks a PIN or
   * biometrics. With `required`, the module refuses a response that was made without that check.
   * @default 'preferred'
   */
  userVerification?: Requirement;
  /**
   * What the browser should offer, in order: `client-device` (this device), `security-key` or `hybrid` (a
   * phone).
   * @default []
   */
  hints?: (typeof HINTS)[number][];
  /**
   * The WebAuthn extensions to ask for.
   * @default {}
   */
  extensions?: ExtensionChoices;
}

/**
 * What the module asks of the browser when a user registers a passkey. Set these in the module's options, or
 * for one call of `PasskeyCeremonies`.
 */
export interface RegistrationChoices extends AuthenticationChoices {
  /**
   * Whether the passkey should be discoverable, which lets the user sign in without typing a name. This is
   * only a request: the module cannot check that the browser obeyed.
   * @default 'preferred'
   */
  residentKey?: Requirement;
  /**
   * Lets a user register on an authenticator that already has one of their passkeys.
   * @default false
   */
  allowDuplicates?: boolean;
  /**
   * `platform` asks for the device's built-in authenticator, and `cross-platform` for a separate one, such as
   * a security key.
   * @default either kind
   */
  attachment?: 'platform' | 'cross-platform';
  /**
   * The signature algorithms that a new passkey may use, most preferred first. The module refuses any other.
   * The numbers are those of the COSE standard, and docs/reference/options.md lists the supported ones. On a Node that
   * lacks ML-DSA, the module leaves it out of the list.
   * @default [-7, -257, -8] (ES256, RS256, EdDSA)
   */
  algorithms?: number[];
}

/**
 * Leaves out what this Node cannot verify, so that one list serves on every version of Node. The result must
 * not be empty, because a browser takes an empty list to mean ES256 and RS256.
 */
const algorithms: Reader<readonly number[]> = (value, name) => {
  const listed = listOf(oneOf(ALGORITHM_IDS), { min: 1 })(value, name);
  const available = listed.filter((id) => !isMissingFromNode(id));
  if (available.length === 0)
    invalid(name, `must also list another algorithm, such as -7, since ${NODE_LACKS_ML_DSA}`);
  return Object.freeze(available);
};

const AUTHENTICATION_CHOICE_READERS = {
  userVerification: withDefault(oneOf(REQUIREMENTS), 'preferred'),
  hints: withDefault(listOf(oneOf(HINTS)), []),
  extensions: withDefault(readExtensions, {}),
} satisfies ReadersOf<AuthenticationChoices>;

export const REGISTRATION_CHOICE_READERS = {
  ...AUTHENTICATION_CHOICE_READERS,
  residentKey: withDefault(oneOf(REQUIREMENTS), 'preferred'),
  allowDuplicates: withDefault(flag, false),
  attachment: optional(oneOf(['platform', 'cross-platform'])),
  algorithms: withDefault(algorithms, [-7, -257, -8]),
} satisfies ReadersOf<RegistrationChoices>;

/**
 * Creates a function that checks the choices of one call. For each choice that the call leaves out, that
 * function takes the value from the module's settings.
 */
function createChoiceResolver<Shape extends Record<string, Reader<unknown>>>(shape: Shape) {
  const read = record(shape);
  return (settings: ReturnType<typeof read>, callChoices: object) => {
    const defaults = Object.entries(settings).filter(([key]) => key in shape);
    return read({ ...Object.fromEntries(defaults), ...withoutUnset(callChoices) }, '');
  };
}

export const resolveAuthenticationChoices = createChoiceResolver(AUTHENTICATION_CHOICE_READERS);
const readRegistrationChoices = createChoiceResolver(REGISTRATION_CHOICE_READERS);

export const resolveRegistrationChoices: typeof readRegistrationChoices = (
  settings,
  callChoices,
) => {
  const choices = readRegistrationChoices(settings, callChoices);
  assertProtectionPolicyFits(choices);
  return choices;
};

export type ResolvedAuthenticationChoices = ReturnType<typeof resolveAuthenticationChoices>;
export type ResolvedRegistrationChoices = ReturnType<typeof resolveRegistrationChoices>;
