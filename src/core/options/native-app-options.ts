import { decodeBase64 } from '../crypto/base64.js';
import { invalid, listOf, record, text, type Reader, type ReadersOf } from './readers.js';

const ANDROID_ORIGIN_PREFIX = /^android:apk-key-hash:/i;

/** An Android app that shares the site's passkeys. */
export interface AndroidAppOptions {
  /** The app's package name, such as `com.acme.app`. */
  packageName: string;
  /** The SHA-256 fingerprints of the app's signing certificates, as `keytool` prints them. */
  fingerprints: string[];
}

const fingerprint: Reader<Buffer> = (value, name) => {
  const hex = text(value, name).replace(/^sha-?256|[\s:]/gi, '');
  return /^[\da-f]{64}$/i.test(hex)
    ? Buffer.from(hex, 'hex')
    : invalid(name, 'must be a SHA-256 fingerprint: 32 bytes in hex, such as 91:F7:CB:…');
};

function textMatching(pattern: RegExp, fix: string): Reader<string> {
  return (value, name) => pattern.exec(text(value, name))?.[0] ?? invalid(name, fix);
}

export const androidApp = record({
  packageName: textMatching(/^\w+(\.\w+)+$/, 'must be a package name, such as com.acme.app'),
  fingerprints: listOf(fingerprint, { min: 1 }),
} satisfies ReadersOf<AndroidAppOptions>);

export type AndroidApp = ReturnType<typeof androidApp>;

export const appleAppId = textMatching(
  /^[A-Z\d]{10}\.[\w.-]+$/,
  'must be a team id and a bundle id, such as ABCDE12345.com.acme.app',
);

/**
 * An Android app has no web address. This is the origin that Android reports for it instead, which holds the
 * hash of the app's signing certificate.
 */
export function androidOrigin(certificateHash: Buffer): string {
  return `android:apk-key-hash:${certificateHash.toString('base64url')}`;
}

/**
 * Reads the origin of an Android app, with the hash in base64 or hex. Returns `undefined` if the value does
 * not start like one, so that the caller can try other kinds of origin.
 */
export function readAndroidOrigin(value: string, name: string): string | undefined {
  if (!ANDROID_ORIGIN_PREFIX.test(value)) return undefined;
  const given = value.replace(ANDROID_ORIGIN_PREFIX, '');
  const hash = decodeBase64(given);
  return androidOrigin(hash?.length === 32 ? hash : fingerprint(given, name));
}
