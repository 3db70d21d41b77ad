import type { ResolvedAttestationPolicy } from '../../options/attestation-policy.js';
import { NO_AAGUID } from '../aaguid.js';
import type { Attestation } from './attestation.types.js';
import { findModels, rootsOf, type AuthenticatorModel } from './authenticator-models.js';
import { Certificate, verifyChain } from './certificate.js';
import { certifiedAaguidOf } from './formats/leaf-checks.js';
import { loadMetadata } from './metadata.js';
import { attestationRejected } from './statement.js';
import { VENDOR_ROOTS } from './vendor-roots.js';
import type { StatementWithFormat } from './verify-statement.js';

/**
 * The AAGUIDs that count as Android's own: all zeros, Android's built-in authenticator, and Google Password
 * Manager.
 */
const ANDROID_AAGUIDS = [
  NO_AAGUID,
  'b93fd961-f2e6-462f-b122-82002247de78',
  'ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4',
];

/** A correct statement, and how far it can be believed. It is trusted if it has no `problem`. */
export interface AssessedStatement extends StatementWithFormat {
  /** Why the statement does not prove the AAGUID, even if it is trusted. */
  aaguidProblem?: string;
}

/**
 * Decides whether a correct statement leads to a root that the app trusts. It refuses a model that the
 * metadata reports as revoked or compromised.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 23 and 24)
 */
export async function assessTrust(
  statement: StatementWithFormat,
  aaguid: string,
  policy: ResolvedAttestationPolicy,
): Promise<AssessedStatement> {
  const { format, type, chain } = statement;
  const { model, metadataProblem } = await consultMetadata(statement, aaguid, policy);
  if (chain.length === 0) return { ...statement, problem: 'it has no certificate' };

  const anchors = [...parseCertificates(policy.trustAnchors), ...rootsOf(model)];
  const vendorRoots = parseCertificates(VENDOR_ROOTS.get(format) ?? []);
  const { path, problem: chainProblem } = verifyChain(
    chain,
    [...anchors, ...vendorRoots],
    Date.now(),
  );
  const problem =
    statement.problem ??
    findCompromisedRootProblem(statement, model, policy) ??
    (chainProblem && metadataProblem ? `${chainProblem}, and ${metadataProblem}` : chainProblem);
  return {
    ...statement,
    chain: path,
    type: type === 'uncertain' && !problem ? typeFromMetadata(model) : type,
    problem,
    aaguidProblem: findAaguidProblem(statement, aaguid, anchors),
  };
}

/**
 * Finds the authenticator's model in the FIDO metadata, if the policy has any. While the metadata's signer is
 * out of date, it gives that as `metadataProblem` instead, so that the model's roots are not trusted.
 */
async function consultMetadata(
  { format, chain, otherAaguids = [] }: StatementWithFormat,
  aaguid: string,
  policy: ResolvedAttestationPolicy,
): Promise<{ model?: AuthenticatorModel; metadataProblem?: string }> {
  if (!policy.metadata) return {};
  const metadata = loadMetadata(policy.metadata);
  const metadataProblem = metadata.checkDates();
  const { byAaguid, byAttestationKey } = await findModels(metadata.models, aaguid, chain[0]);
  const models = [byAaguid, byAttestationKey, ...otherAaguids.map((id) => metadata.models.get(id))];
  const status = models.find((model) => model?.fatalStatus)?.fatalStatus;
  if (status) throw attestationRejected(`the metadata lists this model as ${status}`);
  if (metadataProblem) return { metadataProblem };
  // If the authenticator signs an AAGUID, only the roots of that model count. Otherwise an authenticator with
  // a valid certificate of one model could claim the AAGUID of another.
  return { model: aaguid === NO_AAGUID || format === 'fido-u2f' ? byAttestationKey : byAaguid };
}

/**
 * A `packed` or `fido-u2f` certificate need not name its model if its root serves only one. A compromised
 * model can then claim any AAGUID, and only that root gives it away.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-packed-attestation-cert-requirements
 */
function findCompromisedRootProblem(
  { format, chain }: StatementWithFormat,
  claimedModel: AuthenticatorModel | undefined,
  { metadata }: ResolvedAttestationPolicy,
): string | undefined {
  const [leaf] = chain;
  if (!metadata || !['packed', 'fido-u2f'].includes(format) || !leaf || certifiedAaguidOf(leaf))
    return undefined;
  const leadsTo = (model?: AuthenticatorModel) =>
    !verifyChain(chain, rootsOf(model), 'at any time').problem;
  const status = loadMetadata(metadata).compromisedModels.find(leadsTo)?.fatalStatus;
  if (!status || leadsTo(claimedModel)) return undefined;
  return `its root belongs to a model that the metadata lists as ${status}`;
}

/** `anchors` are the roots of the app and of the metadata, without the built-in ones. */
function findAaguidProblem(
  { format, chain }: StatementWithFormat,
  aaguid: string,
  anchors: readonly Certificate[],
): string | undefined {
  // A U2F key does not sign the AAGUID, so the client can put any other in its place.
  if (format === 'fido-u2f' && aaguid !== NO_AAGUID)
    return `fido-u2f cannot prove the model ${aaguid}`;
  // Any Android app can have the system sign a statement that names any AAGUID. So Google's roots count only
  // for Android's own AAGUIDs.
  if (
    format.startsWith('android-') &&
    !ANDROID_AAGUIDS.includes(aaguid) &&
    verifyChain(chain, anchors, Date.now()).problem
  )
    return `Google's roots do not vouch for the model ${aaguid}`;
  return undefined;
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
