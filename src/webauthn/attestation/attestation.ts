import { PasskeyError } from '../../errors/passkey.error.js';
import type { ResolvedAttestationPolicy } from '../../options/attestation-policy.js';
import { NO_AAGUID } from '../aaguid.js';
import type { AttestationObject } from '../authenticator-data.js';
import { quoteClientText } from '../checks.js';
import type { Attestation } from './attestation.types.js';
import {
  assertKeyWasGeneratedOnDevice,
  prepareAndroidKeyForSimpleWebAuthn,
} from './android-key.js';
import { Certificate, findChainProblem } from './certificate.js';
import { findModels, loadMetadata, rootsOf, type AuthenticatorModel } from './metadata.js';
import { assertStatementsCanBeVerified } from './parser-checks.js';
import { VENDOR_ROOTS, withRoots } from './simplewebauthn-roots.js';
import {
  attestationRejected,
  readCertificateChain,
  readSafetyNetResponse,
  statementField,
} from './statement.js';

// Attestation tells the server which model of authenticator created a passkey. The authenticator names its
// model by an id, the AAGUID, and sends a signed "statement". The statement usually has a chain of
// certificates, which starts with the authenticator's own (the "leaf") and should lead to a root that the app
// trusts (an "anchor").

/**
 * The supported formats of a statement, each with the attestation type that the standard gives it. A `packed`
 * statement without certificates is an exception: its type is `self`.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-defined-attestation-formats
 */
const TYPE_BY_FORMAT = new Map<string, Attestation['type']>([
  ['none', 'none'],
  ['packed', 'uncertain'],
  ['fido-u2f', 'uncertain'],
  ['tpm', 'attca'],
  ['android-key', 'basic'],
  ['android-safetynet', 'basic'],
  ['apple', 'anonca'],
]);

/**
 * The AAGUIDs that count as Android's own: all zeros, Android's built-in authenticator, and Google Password
 * Manager.
 */
const ANDROID_AAGUIDS = [
  NO_AAGUID,
  'b93fd961-f2e6-462f-b122-82002247de78',
  'ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4',
];

interface AttestedRegistration {
  object: AttestationObject;
  aaguid: string;
  /** The signature algorithm of the new passkey, as a COSE number. */
  algorithm: number;
  /** Runs SimpleWebAuthn's verification, with the given attestation object in place of the client's. */
  verify: (object: AttestationObject) => Promise<boolean>;
}

/**
 * Verifies the attestation statement, and applies the app's attestation policy. SimpleWebAuthn verifies the
 * statement itself. This module decides whether its certificates are trusted.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 21, 23 and 24)
 */
export async function verifyAttestation(
  registration: AttestedRegistration,
  policy: ResolvedAttestationPolicy,
): Promise<Attestation> {
  const { object, aaguid } = registration;
  const { format } = object;
  const formatType = TYPE_BY_FORMAT.get(format);
  if (!formatType)
    throw attestationRejected(`the format ${quoteClientText(format)} is not supported`);
  const chain = readCertificateChain(object);
  await verifyStatement(registration, chain);

  const model = await findAndCheckModel(aaguid, chain[0], policy);
  const anchors = [...parseCertificates(policy.trustAnchors), ...rootsOf(model)];
  const vendorRoots = parseCertificates(VENDOR_ROOTS.get(format) ?? []);
  const problem = findChainProblem(chain, [...anchors, ...vendorRoots], Date.now());

  if (policy.denyAaguids.includes(aaguid) || policy.allowAaguids?.includes(aaguid) === false)
    throw attestationRejected(`the model ${aaguid} is not allowed`);
  if (problem && (policy.requireTrusted || policy.allowAaguids))
    throw attestationRejected(`it is not trusted, as ${problem}`);
  // Any Android app can have the system sign a statement that names any AAGUID. So Google's roots count only
  // for Android's own AAGUIDs. For any other AAGUID, the chain must lead to an anchor of the app or the
  // metadata.
  if (
    policy.allowAaguids &&
    format.startsWith('android-') &&
    !ANDROID_AAGUIDS.includes(aaguid) &&
    findChainProblem(chain, anchors, Date.now())
  )
    throw attestationRejected(`Google's roots do not vouch for the model ${aaguid}`);

  let type = formatType;
  if (isSelfAttestation(format, chain)) type = 'self';
  else if (formatType === 'uncertain' && !problem) type = typeFromMetadata(model);
  return {
    format,
    type,
    trustPath: chain.map(({ node }) => node.toString()),
    trusted: !problem,
  };
}

/** In a self attestation, the passkey's own key signs the statement. That proves nothing about the model. */
function isSelfAttestation(format: string, chain: Certificate[]): boolean {
  return format === 'packed' && chain.length === 0;
}

/**
 * Checks that the statement is correct for its format and that its signature is valid. It does not check
 * whether the signer is trusted.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 22)
 */
async function verifyStatement(
  { object, algorithm, verify }: AttestedRegistration,
  chain: Certificate[],
): Promise<void> {
  const { format } = object;
  // The standard requires the next two checks, but SimpleWebAuthn leaves them out.
  // @see https://www.w3.org/TR/webauthn-3/#sctn-packed-attestation (verification step 3)
  if (isSelfAttestation(format, chain) && statementField(object, 'alg') !== algorithm)
    throw attestationRejected("a self attestation must use its key's algorithm");
  // @see https://www.w3.org/TR/webauthn-3/#sctn-fido-u2f-attestation (verification step 2)
  if (format === 'fido-u2f' && chain.length !== 1)
    throw attestationRejected('fido-u2f needs exactly one certificate');

  // @see https://www.w3.org/TR/webauthn-3/#sctn-android-safetynet-attestation
  if (format === 'android-safetynet' && !readSafetyNetResponse(object).isSignedBy(chain[0]))
    throw attestationRejected('its signature is wrong');

  try {
    const prepared =
      format === 'android-key'
        ? prepareAndroidKeyForSimpleWebAuthn(object, chain)
        : { object, roots: [] };
    if (!(await withRoots(prepared.roots, () => verify(prepared.object))))
      throw attestationRejected('its signature is wrong');
    if (format === 'android-key') assertKeyWasGeneratedOnDevice(chain[0]);
  } catch (error) {
    if (error instanceof PasskeyError) throw error;
    await assertStatementsCanBeVerified();
    // SimpleWebAuthn's message may contain text from the client's certificates, so it is shortened and its
    // special characters are replaced.
    throw attestationRejected(
      String((error as Partial<Error>).message)
        .slice(0, 160)
        .replace(/[^\w ().,:|"/-]/g, '?'),
    );
  }
}

/**
 * Finds the authenticator's model in the FIDO metadata, if the policy has any. It refuses a model that the
 * metadata reports as revoked or compromised.
 */
async function findAndCheckModel(
  aaguid: string,
  leaf: Certificate | undefined,
  { metadata }: ResolvedAttestationPolicy,
): Promise<AuthenticatorModel | undefined> {
  if (!metadata) return undefined;
  const { byAaguid, byAttestationKey } = await findModels(
    await loadMetadata(metadata),
    aaguid,
    leaf,
  );
  const status = byAaguid?.fatalStatus ?? byAttestationKey?.fatalStatus;
  if (status) throw attestationRejected(`the metadata lists this model as ${status}`);
  // If the authenticator names an AAGUID, only the roots of that model count. Otherwise an authenticator with
  // a valid certificate of one model could claim the AAGUID of another.
  return aaguid === NO_AAGUID ? byAttestationKey : byAaguid;
}

/**
 * A `packed` or `fido-u2f` statement does not say whether its type is `basic` or `attca`. The metadata
 * settles that if it lists exactly one of the two for the model.
 */
function typeFromMetadata(model: AuthenticatorModel | undefined): Attestation['type'] {
  const isBasic = !!model?.attestationTypes.includes('basic_full');
  const isAttCa = !!model?.attestationTypes.includes('attca');
  if (isBasic === isAttCa) return 'uncertain';
  return isBasic ? 'basic' : 'attca';
}

function parseCertificates(pems: readonly string[]): Certificate[] {
  return pems.map((pem) => new Certificate(pem));
}
