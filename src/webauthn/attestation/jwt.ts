import { verify } from 'node:crypto';
import type { Certificate } from './certificate.js';

/** Decoders differ on everything but canonical text, and the library has a decoder of its own. */
function decode(text: unknown, encoding: 'base64' | 'base64url'): Buffer {
  const bytes = Buffer.from(String(text), encoding);
  if (bytes.toString(encoding) !== text) throw new RangeError(`it is not canonical ${encoding}`);
  return bytes;
}

/** A JWT that carries its signer's chain, as SafetyNet answers and metadata blobs do. */
export function readJwt(jwt: string) {
  const parts = jwt.split('.');
  const [header, , signature, extra] = parts.map((part) => decode(part, 'base64url'));
  if (!header || !signature || extra) throw new RangeError('it is not a JWT');
  const { x5c } = JSON.parse(header.toString()) as { x5c: unknown[] };
  const signed = Buffer.from(parts.slice(0, 2).join('.'));
  return {
    x5c: x5c.map((entry) => decode(entry, 'base64')),
    /** The library checks this too; here it is tied to the very certificate that is judged. */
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
