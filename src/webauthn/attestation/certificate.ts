// The parser's dependency injection needs it, and a caller without a Nest app has not loaded it.
import 'reflect-metadata';
import { X509Certificate, type KeyObject } from 'node:crypto';
import {
  BasicConstraintsExtension,
  X509Certificate as Parsed,
  type Extension,
} from '@peculiar/x509';

/** Basic constraints, key usage, extended key usage, alternative names and policies (RFC 5280). */
const UNDERSTOOD = ['2.5.29.19', '2.5.29.15', '2.5.29.37', '2.5.29.17', '2.5.29.32'];

/** An X.509 certificate: Node checks its signatures, and `@peculiar/x509` reads its extensions. */
export class Certificate {
  readonly node: X509Certificate;
  readonly parsed: Parsed;
  // Read now, since either may throw.
  readonly publicKey: KeyObject;
  private readonly extensions: Extension[];

  /** From DER or PEM. It throws for what is not a certificate. */
  constructor(encoded: Uint8Array | string) {
    this.node = new X509Certificate(encoded);
    this.parsed = new Parsed(new Uint8Array(this.node.raw));
    this.publicKey = this.node.publicKey;
    this.extensions = this.parsed.extensions;
  }

  extension(oid: string): Buffer | undefined {
    const found = this.extensions.find(({ type }) => type === oid);
    return found && Buffer.from(found.value);
  }

  isInDate(now: number): boolean {
    return this.parsed.notBefore.getTime() <= now && now <= this.parsed.notAfter.getTime();
  }

  /** Whether it signed `subject` and was entitled to, with `below` authorities under it. */
  issued(subject: Certificate, below: number, isAnchor: boolean): boolean {
    const { extensions } = this;
    // Old roots have no extensions in which to say what they are.
    const isAuthority = this.node.ca || (isAnchor && extensions.length === 0);
    return (
      isAuthority &&
      below <= (this.parsed.getExtension(BasicConstraintsExtension)?.pathLength ?? Infinity) &&
      // A limit that is not understood, such as name constraints, must not be passed over.
      extensions.every(({ critical, type }) => !critical || UNDERSTOOD.includes(type)) &&
      subject.node.checkIssued(this.node) &&
      subject.node.verify(this.publicKey)
    );
  }
}

/** Why the chain, leaf first, is not trusted; or undefined if it reaches one of the anchors. */
export function chainProblem(
  chain: readonly Certificate[],
  anchors: readonly Certificate[],
  now: number,
): string | undefined {
  const current = anchors.filter((anchor) => anchor.isInDate(now));
  for (const [index, certificate] of chain.entries()) {
    if (!certificate.isInDate(now)) return 'a certificate has expired, or is not yet valid';
    const isAnchored = current.some(
      (anchor) =>
        anchor.node.raw.equals(certificate.node.raw) || anchor.issued(certificate, index, true),
    );
    if (isAnchored) return undefined;
    if (chain[index + 1]?.issued(certificate, index, false) === false)
      return 'a certificate was not issued by the next, or the next may not issue';
  }
  return chain.length > 0
    ? 'the chain reaches no trust anchor that is in date'
    : 'it has no certificate';
}
