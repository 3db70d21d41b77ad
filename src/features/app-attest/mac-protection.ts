import type { Certificate } from '../../core/webauthn/attestation/certificate.js';

// The owner of a Mac can switch off the protections that keep an app from being changed. So the certificate
// of a Mac's key holds an `aclBlob`, which says under which conditions the Mac lets an app use the key. DER
// allows only one encoding of each value, so the code can compare bytes and needs no parser.

const ACL_BLOB_EXTENSION = '1.2.840.113635.100.8.6';
/**
 * That extension on a Mac that has System Integrity Protection and Full Security on. It is the start of
 * `SEQUENCE { [3] OCTET STRING }`, and then the only value that Apple's article says to trust.
 */
const PROTECTED_MAC = Buffer.concat([
  Buffer.from('3046a3440442', 'hex'),
  Buffer.from(
    'MEAMAjExMDowCQwCb2uhAwEB/zAJDAJvYaEDAQH/MAsMBG9kZWyhAwEB/zAVDARvc2duoAYMBHJzZWMwBaYDAgEB',
    'base64',
  ),
]);

/** The extension that describes the operating system. Apple does not document it. */
const SYSTEM_EXTENSION = '1.2.840.113635.100.8.7';
/** The field `[1026] OCTET STRING` of that extension, as a Mac has it. An iPhone has `iphoneos`, or none. */
const MAC_SYSTEM_FIELD = Buffer.concat([Buffer.from('bf8802080406', 'hex'), Buffer.from('macosx')]);

/** Whether the key is a Mac's. An `aclBlob` is no sign of that, because iOS 27 has one too. */
export function isFromMac(leaf: Certificate): boolean {
  return leaf.extension(SYSTEM_EXTENSION)?.includes(MAC_SYSTEM_FIELD) ?? false;
}

export function hasMacProtection(leaf: Certificate): boolean {
  return leaf.extension(ACL_BLOB_EXTENSION)?.equals(PROTECTED_MAC) ?? false;
}
