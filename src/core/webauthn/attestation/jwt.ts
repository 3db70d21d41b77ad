import { verify } from 'node:crypto';
import { isRecord } from '../../request/json-values.js';
import type { Certificate } from './certificate.js';

/**
 * Decodes base64 only if it is canonical, which means that encoding the bytes gives the same text again.
 * Node's decoder would skip or misread the characters of any other text without saying so.
 */
function decodeCanonical(text: unknown, encoding: 'base64' | 'base64url'): Buffer {
  const bytes = Buffer.from(String(text), encoding);
  if (bytes.toString(encoding) !== text) throw new RangeError(`it is not canonical ${encoding}`);
  return bytes;
}

function readJsonObject(bytes: Buffer | undefined, name: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(String(bytes));
    if (isRecord(value)) return value;
  } catch {
    // Invalid JSON gets the same error, below, as valid JSON that is not an object.
  }
  throw new RangeError(`its ${name} is not a JSON object`);
}

/**
 * Reads a JWT whose header has the certificates of its signer in the field `x5c`. Android's SafetyNet
 * responses and FIDO's metadata file are such JWTs.
 */
export function readJwt(jwt: string) {
  const parts = jwt.split('.');
  if (parts.length !== 3) throw new RangeError('it is not a JWT');
  const [header, payload, signature] = parts.map((part) => decodeCanonical(part, 'base64url'));
  const { x5c } = readJsonObject(header, 'header');
  if (!Array.isArray(x5c) || !signature) throw new RangeError('its header has no certificates');
  const signed = Buffer.from(parts.slice(0, 2).join('.'));
  return {
    x5c: x5c.map((entry) => decodeCanonical(entry, 'base64')),
    readPayload: () => readJsonObject(payload, 'payload'),
    /**
     * Whether the key of this certificate signed the JWT, with RS256 or ES256. The kind of key decides
     * which of the two applies. The header's own `alg` is not used, because the sender chooses it.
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
