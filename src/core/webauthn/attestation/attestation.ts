import type { ResolvedAttestationPolicy } from '../../options/attestation-policy.js';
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
  const isCompound = object.format === 'compound';
  const statement = statements
    .map((each) => (isCompound ? distrustUnlessAaguidIsProven(each) : each))
    .reduce((best, next) => (strengthOf(next) > strengthOf(best) ? next : best));
  checkModelIsAllowed(statements, aaguid, policy);
  checkAttestationPolicy(statement, policy);

  const { format, type, chain, problem } = statement;
  return {
    format: object.format,
    ...(isCompound && { innerFormat: format }),
    type,
    trustPath: chain.map(({ node }) => node.toString()),
    trusted: !problem,
    ...(problem && chain.length > 0 && { untrustedReason: asSentence(problem) }),
  };
}

/**
 * An app can tell by `format` that a trusted statement does not prove the AAGUID. A client must not be able to
 * hide such a statement from that check by wrapping it in a `compound`.
 */
function distrustUnlessAaguidIsProven(statement: AssessedStatement): AssessedStatement {
  return { ...statement, problem: statement.problem ?? statement.aaguidProblem };
}

/** The strongest statement of a `compound` gives the result. If two are equally strong, the first does. */
function strengthOf({ type, chain, problem }: AssessedStatement): number {
  if (!problem) return 3;
  if (chain.length > 0) return 2;
  return type === 'self' ? 1 : 0;
}

function checkModelIsAllowed(
  statements: AssessedStatement[],
  aaguid: string,
  { allowAaguids, denyAaguids }: ResolvedAttestationPolicy,
): void {
  const aaguids = [aaguid, ...statements.flatMap(({ otherAaguids = [] }) => otherAaguids)];
  const denied = aaguids.find((each) => denyAaguids.includes(each));
  if (denied || allowAaguids?.includes(aaguid) === false)
    throw attestationRejected(`the model ${denied ?? aaguid} is not allowed`);
}

/** @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 24) */
function checkAttestationPolicy(
  { problem, aaguidProblem }: AssessedStatement,
  { requireTrusted, allowAaguids }: ResolvedAttestationPolicy,
): void {
  if (problem && (requireTrusted || allowAaguids))
    throw attestationRejected(`it is not trusted, as ${problem}`);
  if (aaguidProblem && allowAaguids) throw attestationRejected(aaguidProblem);
}

function asSentence(clause: string): string {
  return `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;
}
