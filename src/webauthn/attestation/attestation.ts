import type { ResolvedAttestationPolicy } from '../../options/attestation-policy.js';
import { NO_AAGUID } from '../aaguid.js';
import type { AttestationObject } from '../authenticator-data.js';
import type { Attestation } from './attestation.types.js';
import type { AttestedPasskey } from './formats/format.types.js';
import { attestationRejected } from './statement.js';
import { assessTrust, type AssessedStatement } from './trust.js';
import { verifyStatements } from './verify-statement.js';

// Attestation tells the server which model of authenticator created a passkey. The authenticator names its
// model by an id, the AAGUID, and sends a signed "statement". The statement usually has a chain of
// certificates, which starts with the authenticator's own (the "leaf") and should lead to a root that the app
// trusts (an "anchor").

/** Verifies the attestation statement, decides whether it is trusted, and applies the app's policy. */
export async function verifyAttestation(
  object: AttestationObject,
  passkey: AttestedPasskey,
  policy: ResolvedAttestationPolicy,
): Promise<Attestation> {
  const { aaguid } = passkey;
  const statements = await Promise.all(
    verifyStatements(object, passkey).map((statement) => assessTrust(statement, aaguid, policy)),
  );
  const statement = statements.reduce((best, next) =>
    strengthOf(next) > strengthOf(best) ? next : best,
  );
  checkAttestationPolicy(statement, aaguid, policy);

  const { format, type, chain, problem } = statement;
  return {
    format: object.format,
    ...(object.format === 'compound' && { innerFormat: format }),
    type,
    trustPath: chain.map(({ node }) => node.toString()),
    trusted: !problem,
    ...(problem && chain.length > 0 && { untrustedReason: asSentence(problem) }),
  };
}

/** Of the statements in a `compound`, the one that proves the most counts. If two are equal, the first does. */
function strengthOf({ type, chain, problem, aaguidProblem }: AssessedStatement): number {
  if (!problem) return aaguidProblem ? 3 : 4;
  if (chain.length > 0) return 2;
  return type === 'self' ? 1 : 0;
}

/** @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 24) */
function checkAttestationPolicy(
  { format, problem, aaguidProblem }: AssessedStatement,
  aaguid: string,
  { requireTrusted, allowAaguids, denyAaguids }: ResolvedAttestationPolicy,
): void {
  if (denyAaguids.includes(aaguid) || allowAaguids?.includes(aaguid) === false)
    throw attestationRejected(`the model ${aaguid} is not allowed`);
  // The true AAGUID of a U2F key is all zeros, whatever the client has put in its place.
  if (format === 'fido-u2f' && denyAaguids.includes(NO_AAGUID))
    throw attestationRejected(`the model ${NO_AAGUID} is not allowed`);
  if (problem && (requireTrusted || allowAaguids))
    throw attestationRejected(`it is not trusted, as ${problem}`);
  if (aaguidProblem && allowAaguids) throw attestationRejected(aaguidProblem);
}

function asSentence(clause: string): string {
  return `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;
}
