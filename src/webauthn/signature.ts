import { verifySignature } from '@simplewebauthn/server/helpers';
import { libraryFailure } from './library-failure.js';
import { refuseUnknownAlgorithm } from './public-key.js';

/** A signature that is wrong under every key, but can be read: the DER of ECDSA's r = 1 and s = 1. */
export const READABLE_SIGNATURE = Uint8Array.of(0x30, 6, 2, 1, 1, 2, 1, 1);

/**
 * Whether the owner of the COSE key signed the data. A signature that cannot be read is simply wrong,
 * since a different answer would tell a stranger the kind of key.
 */
export async function isSignedBy(
  publicKey: Uint8Array,
  data: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  const verify = async (candidate: Uint8Array) =>
    verifySignature({
      signature: new Uint8Array(candidate),
      data: new Uint8Array(data),
      credentialPublicKey: new Uint8Array(publicKey),
    });
  try {
    return await verify(signature);
  } catch {
    // If the library also throws for a readable signature, the client's was not the cause.
    await verify(READABLE_SIGNATURE).catch((error: unknown) => {
      refuseUnknownAlgorithm(publicKey);
      throw libraryFailure('check a signature with the stored key', error);
    });
    return false;
  }
}
