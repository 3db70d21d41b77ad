import { Constructed, Enumerated, fromBER, Integer, Sequence } from 'asn1js';

/** The class of a tag such as `[0]`, which may stand in for that of a sequence. */
const CONTEXT_SPECIFIC = 3;

/**
 * Reads an ECDSA signature that is not strict DER, and gives `r` and `s` side by side, each `size` bytes long.
 * It forgives any form of length, extra bytes or elements at the end, a missing sign byte and needless zeros.
 * That is safe, since the same two numbers must still verify, and nothing here is keyed by a signature's bytes.
 */
export function readLenientEcdsaSignature(signature: Uint8Array, size: number): Buffer | undefined {
  const [r, s] = elementsOf(signature)
    .slice(0, 2)
    .map((element) => toFixedSize(element, size));
  return r && s && Buffer.concat([r, s]);
}

function elementsOf(signature: Uint8Array): unknown[] {
  try {
    const { result } = fromBER(signature);
    if (result.error || !(result instanceof Constructed && result.idBlock.isConstructed)) return [];
    const isSequence = result instanceof Sequence || result.idBlock.tagClass === CONTEXT_SPECIFIC;
    return isSequence ? result.valueBlock.value : [];
  } catch {
    // The parser throws for some kinds of element that it cannot read, such as a wrong date.
    return [];
  }
}

function toFixedSize(element: unknown, size: number): Buffer | undefined {
  if (!(element instanceof Integer) || element instanceof Enumerated) return undefined;
  const padded = Buffer.concat([Buffer.alloc(size), element.valueBlock.valueHexView]);
  const fits = padded.subarray(0, -size).every((byte) => byte === 0);
  return fits ? padded.subarray(-size) : undefined;
}
