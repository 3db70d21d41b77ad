import { PasskeyError } from '../../errors/passkey.error.js';
import type { ResolvedAttestationPolicy } from '../../options/attestation-policy.js';
import { NO_AAGUID } from '../aaguid.js';
import type { AttestationObject } from '../authenticator-data.js';
import { quote } from '../checks.js';
import type { Attestation } from '../webauthn.types.js';
import { assertMadeOnDevice, forLibrary } from './android-key.js';
import { Certificate, chainProblem } from './certificate.js';
import { loadMetadata, lookUp, rootsOf, type Model } from './metadata.js';
import { assertStatementsCanBeVerified } from './parser-checks.js';
import { VENDOR_ROOTS, withRoots } from './simplewebauthn-roots.js';
import { chainOf, fieldOf, rejected, safetyNetAnswer } from './statement.js';

/** What each verification procedure of WebAuthn 8 returns for a statement with certificates. */
const TYPES = new Map<string, Attestation['type']>([
  ['none', 'none'],
  ['packed', 'uncertain'],
  ['fido-u2f', 'uncertain'],
  ['tpm', 'attca'],
  ['android-key', 'basic'],
  ['android-safetynet', 'basic'],
  ['apple', 'anonca'],
]);

/** Android's own authenticator, and Google Password Manager. */
const ANDROID_AAGUIDS = [
  NO_AAGUID,
  'b93fd961-f2e6-462f-b122-82002247de78',
  'ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4',
];

interface Attested {
  object: AttestationObject;
  aaguid: string;
  algorithm: number;
  /** Has the library verify the registration, with this attestation object. */
  verify: (object: AttestationObject) => Promise<boolean>;
}

/** The last steps of WebAuthn 7.1: the library verifies the statement, and the chain is judged here. */
export async function verifyAttestation(
  attested: Attested,
  policy: ResolvedAttestationPolicy,
): Promise<Attestation> {
  const { object, aaguid } = attested;
  const { format } = object;
  const formatType = TYPES.get(format);
  if (!formatType) throw rejected(`the format ${quote(format)} is not supported`);
  const chain = chainOf(object);
  await verifyStatement(attested, chain);

  const model = await modelOf(aaguid, chain[0], policy);
  const anchors = [...parse(policy.trustAnchors), ...rootsOf(model)];
  const vendorRoots = parse(VENDOR_ROOTS.get(format) ?? []);
  const problem = chainProblem(chain, [...anchors, ...vendorRoots], Date.now());

  if (policy.denyAaguids.includes(aaguid) || policy.allowAaguids?.includes(aaguid) === false)
    throw rejected(`the model ${aaguid} is not allowed`);
  if (problem && (policy.requireTrusted || policy.allowAaguids))
    throw rejected(`it is not trusted, as ${problem}`);
  // Any Android app can have the system sign authenticator data that names any model.
  if (
    policy.allowAaguids &&
    format.startsWith('android-') &&
    !ANDROID_AAGUIDS.includes(aaguid) &&
    chainProblem(chain, anchors, Date.now())
  )
    throw rejected(`Google's roots do not vouch for the model ${aaguid}`);

  const isSelf = format === 'packed' && chain.length === 0;
  return {
    format,
    type: isSelf ? 'self' : formatType === 'uncertain' && !problem ? typeIn(model) : formatType,
    trustPath: chain.map(({ node }) => node.toString()),
    trusted: !problem,
  };
}

async function verifyStatement(
  { object, algorithm, verify }: Attested,
  chain: Certificate[],
): Promise<void> {
  const { format } = object;
  // Two steps of WebAuthn 8.2 and 8.6 that the library leaves out.
  if (format === 'packed' && chain.length === 0 && fieldOf(object, 'alg') !== algorithm)
    throw rejected("a self attestation must use its key's algorithm");
  if (format === 'fido-u2f' && chain.length !== 1)
    throw rejected('fido-u2f needs exactly one certificate');

  if (format === 'android-safetynet' && !safetyNetAnswer(object).isSignedBy(chain[0]))
    throw rejected('its signature is wrong');

  try {
    const given = format === 'android-key' ? forLibrary(object, chain) : { object, roots: [] };
    if (!(await withRoots(given.roots, () => verify(given.object))))
      throw rejected('its signature is wrong');
    if (format === 'android-key') assertMadeOnDevice(chain[0]);
  } catch (error) {
    if (error instanceof PasskeyError) throw error;
    await assertStatementsCanBeVerified();
    // The library's messages may quote the client's certificates.
    throw rejected(
      String((error as Partial<Error>).message)
        .slice(0, 160)
        .replace(/[^\w ().,:|"/-]/g, '?'),
    );
  }
}

async function modelOf(
  aaguid: string,
  leaf: Certificate | undefined,
  { metadata }: ResolvedAttestationPolicy,
): Promise<Model | undefined> {
  if (!metadata) return undefined;
  const { byAaguid, byKey } = await lookUp(await loadMetadata(metadata), aaguid, leaf);
  const status = byAaguid?.fatalStatus ?? byKey?.fatalStatus;
  if (status) throw rejected(`the metadata lists this model as ${status}`);
  // One model's roots must not vouch for another's AAGUID.
  return aaguid === NO_AAGUID ? byKey : byAaguid;
}

function typeIn(model: Model | undefined): Attestation['type'] {
  const [isBasic, isAttCa] = ['basic_full', 'attca'].map(
    (type) => !!model?.attestationTypes.includes(type),
  );
  return isBasic === isAttCa ? 'uncertain' : isBasic ? 'basic' : 'attca';
}

function parse(pems: readonly string[]): Certificate[] {
  return pems.map((pem) => new Certificate(pem));
}
