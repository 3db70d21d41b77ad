import { Constructed, Enumerated, fromBER, Integer, Sequence } from 'asn1js';

/** The ASN.1 class of a tag such as `[0]`. A signature may start with such a tag instead of `SEQUENCE`. */
const CONTEXT_SPECIFIC = 3;

/**
 * Reads an ECDSA signature that is not in strict DER, the binary encoding that the standard requires. A
 * signature consists of two numbers, `r` and `s`. The result is `r` followed by `s`, each `size` bytes long.
 *
 * The function accepts a length in any encoding, extra bytes or elements at the end, a missing sign byte and
 * extra leading zeros. This is safe for two reasons: the two numbers must still verify, and the module never
 * uses the bytes of a signature to identify anything.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-signature-attestation-types
 */
export function readLenientEcdsaSignature(signature: Uint8Array, size: number): Buffer | undefined {
  const [r, s] = readSequenceElements(signature)
    .slice(0, 2)
    .map((element) => toFixedSize(element, size));
  return r && s && Buffer.concat([r, s]);
}

function readSequenceElements(signature: Uint8Array): unknown[] {
  try {
    const { result } = fromBER(signature);
    if (result.error || !(result instanceof Constructed && result.idBlock.isConstructed)) return [];
    const isSequence = result instanceof Sequence || result.idBlock.tagClass === CONTEXT_SPECIFIC;
    return isSequence ? result.valueBlock.value : [];
  } catch {
    // `fromBER` reports most problems in `result.error`, but throws for some, such as an invalid date.
    return [];
  }
}

function toFixedSize(element: unknown, size: number): Buffer | undefined {
  if (!(element instanceof Integer) || element instanceof Enumerated) return undefined;
  const padded = Buffer.concat([Buffer.alloc(size), element.valueBlock.valueHexView]);
  const fits = padded.subarray(0, -size).every((byte) => byte === 0);
  return fits ? padded.subarray(-size) : undefined;
}
