import { isUint8Array } from 'node:util/types';
import { readCborMap } from '../../core/webauthn/authenticator-data.js';
import { malformed } from '../../core/webauthn/credential.js';

// From iOS 27 and macOS 27 on, authenticator data ends with a CBOR map of extensions, in which the system
// describes the build of the app that is running. Older systems send no map.

const FLAGS_OFFSET = 32;
const EXTENSIONS_FLAG = 0x80;

/** The values of Apple's extensions. Each is `undefined` if the device did not send it. */
export interface Extensions {
  categoryNumber?: number;
  bundleVersion?: string;
}

/** Whether the flags of the authenticator data say that it ends with extensions. */
export function announcesExtensions(authData: Buffer): boolean {
  return (authData.readUInt8(FLAGS_OFFSET) & EXTENSIONS_FLAG) !== 0;
}

/**
 * Reads the extensions that start at `offset`. Those that cannot be read are refused, and do not count as
 * absent, because absent ones pass most checks.
 */
export function readExtensions(authData: Buffer, offset: number): Extensions {
  // The flag alone does not decide, because Apple's own sample has extensions without it.
  if (authData.length <= offset && !announcesExtensions(authData)) return {};
  const map = readCborMap(authData.subarray(offset), "The authenticator data's extensions field");
  // Devices use the first name everywhere. Apple's article gives the second one for assertions.
  const valueOf = (name: string, otherName: string) => map.get(map.has(name) ? name : otherName);

  const bundleVersion = valueOf('apple_bundle_version_01', 'bundleVersion');
  if (bundleVersion !== undefined && typeof bundleVersion !== 'string')
    throw malformed('The bundle version must be text.');
  const category = valueOf('apple_validation_category_01', 'validationCategory');
  return { categoryNumber: readCategoryNumber(category), bundleVersion };
}

/** Apple's article calls the category a `UInt32`. Devices send it as four bytes, the lowest first. */
function readCategoryNumber(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  if (isUint8Array(value) && value.length === 4) return Buffer.from(value).readUInt32LE();
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0) return value;
  throw malformed('The validation category must be four bytes, or a whole number from 0 up.');
}
