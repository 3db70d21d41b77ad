// `@peculiar/x509` needs this polyfill for its dependency injection. A caller that has no Nest app may not
// have loaded it.
import 'reflect-metadata';
import { X509Certificate, type KeyObject } from 'node:crypto';
import {
  BasicConstraintsExtension,
  X509Certificate as ParsedCertificate,
  type Extension,
} from '@peculiar/x509';

/**
 * The ids of the extensions that an issuer may mark as critical (RFC 5280). In order, they are basic
 * constraints, key usage, extended key usage, subject alternative name and certificate policies.
 */
const UNDERSTOOD_EXTENSIONS = ['2.5.29.19', '2.5.29.15', '2.5.29.37', '2.5.29.17', '2.5.29.32'];
/** The id of the extension in which Android describes a key that it keeps for an app. */
export const KEY_DESCRIPTION_EXTENSION = '1.3.6.1.4.1.11129.2.1.17';
/** The id of the extension in which a certificate names the model that it was issued for. */
export const AAGUID_EXTENSION = '1.3.6.1.4.1.45724.1.1.4';

/** An X.509 certificate: Node checks its signatures, and `@peculiar/x509` reads its extensions. */
export class Certificate {
  readonly node: X509Certificate;
  readonly parsed: ParsedCertificate;
  // The constructor reads these two fields, because reading either can throw for a malformed certificate.
  // That way, a caller has only one place at which to catch the error.
  readonly publicKey: KeyObject;
  private readonly extensions: Extension[];

  /** Takes a certificate as bytes (DER) or as text (PEM), and throws if the input is not a certificate. */
  constructor(encoded: Uint8Array | string) {
    this.node = new X509Certificate(encoded);
    this.parsed = new ParsedCertificate(new Uint8Array(this.node.raw));
    this.publicKey = this.node.publicKey;
    this.extensions = this.parsed.extensions;
  }

  /**
   * Returns the content of the extension with this id, or `undefined` if the certificate does not have it.
   */
  extension(oid: string): Buffer | undefined {
    const found = this.extensions.find(({ type }) => type === oid);
    return found && Buffer.from(found.value);
  }

  /** Says why the certificate is not valid at this time, in words that follow its name. */
  findDateProblem(now: number): string | undefined {
    const [start, end] = [this.parsed.notBefore.getTime(), this.parsed.notAfter.getTime()];
    if (start <= now && now <= end) return undefined;
    return now < start ? 'is not yet valid' : 'has expired';
  }

  /**
   * Whether this certificate signed `subject`, and was allowed to do so.
   *
   * @param authoritiesBelow - How many certificate authorities are between this one and the first certificate
   * of the chain. An authority can limit that number, which is called its path length.
   * @param isAnchor - Whether this certificate is one of the trusted roots.
   */
  issued(subject: Certificate, authoritiesBelow: number, isAnchor: boolean): boolean {
    const { extensions } = this;
    const isAuthority = this.node.ca || (isAnchor && this.mayBeRootWithoutCaFlag());
    return (
      isAuthority &&
      // An Android app can sign anything with its key, including a certificate that describes a made-up key.
      !this.extension(KEY_DESCRIPTION_EXTENSION) &&
      authoritiesBelow <=
        (this.parsed.getExtension(BasicConstraintsExtension)?.pathLength ?? Infinity) &&
      // A critical extension may restrict the issuer, as name constraints do. This code cannot enforce an
      // extension that it does not understand, so it must not accept such an issuer.
      extensions.every(({ critical, type }) => !critical || UNDERSTOOD_EXTENSIONS.includes(type)) &&
      subject.node.checkIssued(this.node) &&
      subject.node.verify(this.publicKey)
    );
  }

  /**
   * Old roots have no extensions at all, and some vendors' self-signed roots say that they are no authority.
   * A certificate that another key signed, or that names a model, is taken for an authenticator's own. Trusting
   * it must not let that authenticator issue certificates for other models.
   */
  private mayBeRootWithoutCaFlag(): boolean {
    if (this.extensions.length === 0) return true;
    return !this.extension(AAGUID_EXTENSION) && this.node.verify(this.publicKey);
  }
}

/**
 * Checks that a chain of certificates leads to one of the `anchors`, which are the trusted roots. The chain
 * starts with the signer's own certificate, and each later one must have issued the one before it.
 *
 * If the chain is trusted, `path` is the part of it that was verified. The sender can append anything to that
 * part. If it is not trusted, `problem` says why, and `path` is the whole chain.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 24)
 */
export function verifyChain(
  chain: Certificate[],
  anchors: readonly Certificate[],
  now: number | 'at any time',
): { path: Certificate[]; problem?: string } {
  const untrusted = (problem: string) => ({ path: chain, problem });
  const findDateProblem = (certificate: Certificate) =>
    now === 'at any time' ? undefined : certificate.findDateProblem(now);
  const anchorsInDate = anchors.filter((anchor) => !findDateProblem(anchor));
  const isAnchor = ({ node }: Certificate) =>
    anchorsInDate.some((anchor) => anchor.node.raw.equals(node.raw));
  for (const [index, certificate] of chain.entries()) {
    const dateProblem = findDateProblem(certificate);
    if (dateProblem) return untrusted(`certificate ${index + 1} of the chain ${dateProblem}`);
    const path = chain.slice(0, index + 1);
    const next = chain[index + 1];
    if (next && isAnchor(next) && next.issued(certificate, index, true))
      return { path: [...path, next] };
    if (
      isAnchor(certificate) ||
      anchorsInDate.some((each) => each.issued(certificate, index, true))
    )
      return { path };
    if (next?.issued(certificate, index, false) === false)
      return untrusted('a certificate was not issued by the next, or the next may not issue');
  }
  return untrusted(
    chain.length > 0
      ? 'the chain reaches no trust anchor that is in date'
      : 'it has no certificate',
  );
}
