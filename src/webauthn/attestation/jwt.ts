import { verify } from 'node:crypto';
import type { Certificate } from './certificate.js';

/**
 * Decodes base64 only if it is canonical, which means that encoding the bytes gives the same text again.
 * Decoders disagree about any other text. SimpleWebAuthn decodes the same JWT with a decoder of its own, and
 * it must get the same bytes as this module does.
 */
function decodeCanonical(text: unknown, encoding: 'base64' | 'base64url'): Buffer {
  const bytes = Buffer.from(String(text), encoding);
  if (bytes.toString(encoding) !== text) throw new RangeError(`it is not canonical ${encoding}`);
  return bytes;
}

/**
 * Reads a JWT whose header has the certificates of its signer in the field `x5c`. Android's SafetyNet
 * responses and FIDO's metadata file are such JWTs.
 */
export function readJwt(jwt: string) {
  const parts = jwt.split('.');
  const [header, , signature, extra] = parts.map((part) => decodeCanonical(part, 'base64url'));
  if (!header || !signature || extra) throw new RangeError('it is not a JWT');
  const { x5c } = JSON.parse(header.toString()) as { x5c: unknown[] };
  const signed = Buffer.from(parts.slice(0, 2).join('.'));
  return {
    x5c: x5c.map((entry) => decodeCanonical(entry, 'base64')),
    /**
     * Whether the key of this certificate signed the JWT. SimpleWebAuthn checks the signature too, but with a
     * certificate that it parsed itself. This check uses the same certificate that the module checks for
     * trust.
     */
    isSignedBy: (leaf: Certificate | undefined) =>
      !!leaf &&
      (['ieee-p1363', 'der'] as const).some((dsaEncoding) => {
        try {
          return verify('sha256', signed, { key: leaf.publicKey, dsaEncoding }, signature);
        } catch {
          return false;
        }
      }),
  };
}
