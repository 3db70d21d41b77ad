import type { ResolvedAttestationPolicy } from '../../options/attestation-policy.js';
import { NO_AAGUID } from '../aaguid.js';
import type { AttestationObject } from '../authenticator-data.js';
import type { Attestation } from './attestation.types.js';
import { Certificate, findChainProblem } from './certificate.js';
import type { AttestedPasskey } from './formats/format.types.js';
import { findModels, loadMetadata, rootsOf, type AuthenticatorModel } from './metadata.js';
import { attestationRejected } from './statement.js';
import { VENDOR_ROOTS } from './vendor-roots.js';
import { verifyStatement } from './verify-statement.js';

// Attestation tells the server which model of authenticator created a passkey. The authenticator names its
// model by an id, the AAGUID, and sends a signed "statement". The statement usually has a chain of
// certificates, which starts with the authenticator's own (the "leaf") and should lead to a root that the app
// trusts (an "anchor").

/**
 * The AAGUIDs that count as Android's own: all zeros, Android's built-in authenticator, and Google Password
 * Manager.
 */
const ANDROID_AAGUIDS = [
  NO_AAGUID,
  'b93fd961-f2e6-462f-b122-82002247de78',
  'ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4',
];

/**
 * Verifies the attestation statement, and applies the app's attestation policy.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 23 and 24)
 */
export async function verifyAttestation(
  object: AttestationObject,
  passkey: AttestedPasskey,
  policy: ResolvedAttestationPolicy,
): Promise<Attestation> {
  const { format } = object;
  const { aaguid } = passkey;
  const statement = verifyStatement(object, passkey);
  const { type, chain } = statement;

  // A U2F key does not sign the AAGUID, so the client can put any other in its place.
  if (format === 'fido-u2f' && aaguid !== NO_AAGUID && policy.allowAaguids)
    throw attestationRejected(`fido-u2f cannot prove the model ${aaguid}`);
  const model = await findAndCheckModel(aaguid, chain[0], policy);
  const anchors = [...parseCertificates(policy.trustAnchors), ...rootsOf(model)];
  const vendorRoots = parseCertificates(VENDOR_ROOTS.get(format) ?? []);
  const problem =
    statement.problem ?? findChainProblem(chain, [...anchors, ...vendorRoots], Date.now());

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

  return {
    format,
    type: type === 'uncertain' && !problem ? typeFromMetadata(model) : type,
    trustPath: chain.map(({ node }) => node.toString()),
    trusted: !problem,
    ...(problem && chain.length > 0 && { untrustedReason: asSentence(problem) }),
  };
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
  const { byAaguid, byAttestationKey } = await findModels(loadMetadata(metadata), aaguid, leaf);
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

function asSentence(clause: string): string {
  return `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;
}

function parseCertificates(pems: readonly string[]): Certificate[] {
  return pems.map((pem) => new Certificate(pem));
}
