import { createPublicKey } from 'node:crypto';

/** The public key as U2F servers stored it: the 65 bytes of the point, which end a key in DER. */
export function u2fPublicKey(privateKey) {
  return createPublicKey(privateKey).export({ type: 'spki', format: 'der' }).subarray(-65);
}
