import { decodeBase64 } from '../crypto/base64.js';
import { invalid, listOf, record, text, type Reader } from './readers.js';

const ANDROID_ORIGIN = /^android:apk-key-hash:/i;

/** An Android app that shares the site's passkeys. */
export interface AndroidAppOptions {
  packageName: string;
  /** The SHA-256 fingerprints of its signing certificates, as `keytool` prints them. */
  fingerprints: string[];
}

const fingerprint: Reader<Buffer> = (value, name) => {
  const hex = text(value, name).replace(/^sha-?256|[\s:]/gi, '');
  return /^[\da-f]{64}$/i.test(hex)
    ? Buffer.from(hex, 'hex')
    : invalid(name, 'must be a SHA-256 fingerprint: 32 bytes in hex, such as 91:F7:CB:…');
};

function matching(pattern: RegExp, fix: string): Reader<string> {
  return (value, name) => pattern.exec(text(value, name))?.[0] ?? invalid(name, fix);
}

export const androidApp = record({
  packageName: matching(/^\w+(\.\w+)+$/, 'must be a package name, such as com.acme.app'),
  fingerprints: listOf(fingerprint, { min: 1 }),
});

export type AndroidApp = ReturnType<typeof androidApp>;

export const appleAppId = matching(
  /^[A-Z\d]{10}\.[\w.-]+$/,
  'must be a team id and a bundle id, such as ABCDE12345.com.acme.app',
);

/** What Android puts in the client data for an app signed with this certificate. */
export function androidOrigin(certificateHash: Buffer): string {
  return `android:apk-key-hash:${certificateHash.toString('base64url')}`;
}

/** Undefined for a value that is not meant as an Android origin. */
export function readAndroidOrigin(value: string, name: string): string | undefined {
  if (!ANDROID_ORIGIN.test(value)) return undefined;
  const given = value.replace(ANDROID_ORIGIN, '');
  const hash = decodeBase64(given);
  return androidOrigin(hash?.length === 32 ? hash : fingerprint(given, name));
}
