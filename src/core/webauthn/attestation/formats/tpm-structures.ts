import { attestationRejected } from '../statement.js';

// A TPM, the security chip of a PC, writes its structures as fields in a fixed order. Numbers are big-endian,
// and a field of variable length starts with its length in two bytes. The structures are defined in "TPM 2.0
// Library, Part 2: Structures".

const KEY_TYPES = { rsa: 0x0001, ecc: 0x0023 };
/** The algorithm `TPM_ALG_NULL`, which means "none". */
const NO_ALGORITHM = 0x0010;
const HASHES = new Map([
  [0x0004, 'sha1'],
  [0x000b, 'sha256'],
  [0x000c, 'sha384'],
  [0x000d, 'sha512'],
]);
const CURVES = new Map([
  [0x0003, 'P-256'],
  [0x0004, 'P-384'],
  [0x0005, 'P-521'],
]);
/** A TPM writes 0 for the usual RSA exponent, which is 65537. */
const DEFAULT_RSA_EXPONENT = Buffer.of(1, 0, 1);
const CLOCK_INFO_BYTES = 17;
const FIRMWARE_VERSION_BYTES = 8;

/** A public key, with the field names of a JWK (JSON Web Key). */
export interface TpmPublicKey {
  crv?: string;
  numbers: { n: Buffer; e: Buffer } | { x: Buffer; y: Buffer };
}

class FieldReader {
  private position = 0;

  constructor(
    private readonly source: Buffer,
    private readonly name: string,
  ) {}

  bytes(length: number): Buffer {
    const field = this.source.subarray(this.position, this.position + length);
    if (field.length < length) throw attestationRejected(`its ${this.name} is cut short`);
    this.position += length;
    return field;
  }

  uint16(): number {
    return this.bytes(2).readUInt16BE();
  }

  bytesWithLength(): Buffer {
    return this.bytes(this.uint16());
  }

  /** Skips the name of an algorithm. Any algorithm but "none" is followed by this many bytes of settings. */
  skipAlgorithm(settingsBytes: number): void {
    if (this.uint16() !== NO_ALGORITHM) this.bytes(settingsBytes);
  }
}

/** Reads `pubArea`, a `TPMT_PUBLIC`, in which the TPM describes the passkey's key. */
export function readPublicArea(pubArea: Buffer) {
  const reader = new FieldReader(pubArea, 'pubArea');
  const keyType = reader.uint16();
  const nameAlgorithm = reader.bytes(2);
  const nameHash = HASHES.get(nameAlgorithm.readUInt16BE());
  if (!nameHash) throw attestationRejected('its pubArea names an unknown hash function');
  // The attributes say whether the TPM generated the key, and whether the key can leave it. The standard does
  // not ask for either, and its own test vector has neither.
  reader.bytes(4); // objectAttributes
  reader.bytesWithLength(); // authPolicy
  reader.skipAlgorithm(4); // symmetric
  reader.skipAlgorithm(2); // scheme
  if (keyType === KEY_TYPES.rsa) return { nameAlgorithm, nameHash, key: readRsaKey(reader) };
  if (keyType === KEY_TYPES.ecc) return { nameAlgorithm, nameHash, key: readCurveKey(reader) };
  throw attestationRejected('its pubArea holds an unknown kind of key');
}

function readRsaKey(reader: FieldReader): TpmPublicKey {
  reader.uint16(); // keyBits
  const exponent = reader.bytes(4);
  const e = exponent.readUInt32BE() === 0 ? DEFAULT_RSA_EXPONENT : exponent;
  return { numbers: { e, n: reader.bytesWithLength() } };
}

function readCurveKey(reader: FieldReader): TpmPublicKey {
  const crv = CURVES.get(reader.uint16());
  if (!crv) throw attestationRejected('its pubArea names an unknown curve');
  reader.skipAlgorithm(2); // kdf
  return { crv, numbers: { x: reader.bytesWithLength(), y: reader.bytesWithLength() } };
}

/** Reads `certInfo`, a `TPMS_ATTEST`, which is what the TPM signs. */
export function readCertInfo(certInfo: Buffer) {
  const reader = new FieldReader(certInfo, 'certInfo');
  const magic = reader.bytes(4).readUInt32BE();
  const type = reader.uint16();
  reader.bytesWithLength(); // qualifiedSigner
  const extraData = reader.bytesWithLength();
  reader.bytes(CLOCK_INFO_BYTES + FIRMWARE_VERSION_BYTES);
  const keyName = reader.bytesWithLength();
  return { magic, type, extraData, keyName };
}
