import { Constructed, fromBER, Integer, OctetString } from 'asn1js';
import { KEY_DESCRIPTION_EXTENSION, type Certificate } from '../certificate.js';
import { attestationRejected } from '../statement.js';

// Android describes a key in an extension of the key's certificate. The description has two lists of the
// key's properties: one that Android's software enforces, and one that secure hardware enforces. Each
// property has a number, its "tag". New versions of Android add tags, so this file picks out the tags that
// it needs, and does not match the lists against a fixed schema.
//
// @see https://source.android.com/docs/security/features/keystore/attestation#schema

/** The positions of the description's fields. */
const FIELDS = { challenge: 4, softwareEnforced: 6, hardwareEnforced: 7 };
const TAGS = { purpose: 1, allApplications: 600, origin: 702 };

/** The facts of both lists together. */
export interface AndroidKeyDescription {
  challenge: Buffer;
  /** Whether every app on the device may use the key. */
  isForAllApplications: boolean;
  /** Where the key came from. There is one entry for each list that says so. */
  origins: number[];
  /** What the key may be used for. There is one entry for each list that says so. */
  purposes: number[][];
}

export function readAndroidKeyDescription(leaf: Certificate): AndroidKeyDescription {
  const { result } = fromBER(leaf.extension(KEY_DESCRIPTION_EXTENSION) ?? Buffer.alloc(0));
  if (result.error) throw unreadable();
  const fields = elementsOf(result);
  const challenge = fields[FIELDS.challenge];
  if (!(challenge instanceof OctetString)) throw unreadable();
  const properties = [
    ...elementsOf(fields[FIELDS.softwareEnforced]),
    ...elementsOf(fields[FIELDS.hardwareEnforced]),
  ];
  const valuesOf = (tag: number) =>
    properties
      .filter(({ idBlock }) => idBlock.tagNumber === tag)
      .map((property) => elementsOf(property)[0]);
  return {
    challenge: Buffer.from(challenge.getValue()),
    isForAllApplications: valuesOf(TAGS.allApplications).length > 0,
    origins: valuesOf(TAGS.origin).map(numberOf),
    purposes: valuesOf(TAGS.purpose).map((set) => elementsOf(set).map(numberOf)),
  };
}

function elementsOf(value: unknown) {
  if (!(value instanceof Constructed)) throw unreadable();
  return value.valueBlock.value;
}

function numberOf(value: unknown): number {
  if (!(value instanceof Integer)) throw unreadable();
  return Number(value.toBigInt());
}

function unreadable(): Error {
  return attestationRejected("its certificate has no readable description of Android's key");
}
