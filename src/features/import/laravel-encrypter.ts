// Reads what Laravel's `Crypt::encryptString` and its `encrypted` cast write: the base64 of a JSON object
// with `iv`, `value`, and either `mac` (for AES-CBC) or `tag` (for AES-GCM).

import { createDecipheriv, createHmac, timingSafeEqual } from 'node:crypto';
import { decodeBase64 } from '../../core/crypto/base64.js';
import { invalid } from '../../core/options/readers.js';
import { isRecord } from '../../core/request/json-values.js';

interface Payload {
  iv: string;
  value: string;
  mac: string;
  tag: string;
}

const KEY_PREFIX = 'base64:';

/** Takes one key or a list. As in Laravel, a key without the prefix `base64:` is its own bytes. */
export function readAppKeys(appKey: unknown): Buffer[] {
  const given: unknown[] = Array.isArray(appKey) && appKey.length > 0 ? appKey : [appKey];
  return given.map((entry) => {
    const text = typeof entry === 'string' ? entry.trim() : '';
    const key = text.startsWith(KEY_PREFIX)
      ? decodeBase64(text.slice(KEY_PREFIX.length))
      : Buffer.from(text);
    return key?.length === 16 || key?.length === 32
      ? key
      : invalid('appKey', `must be the whole APP_KEY, which usually starts with "${KEY_PREFIX}"`);
  });
}

/** Returns undefined if none of the keys fits. It throws if Laravel cannot have written the text. */
export function decryptString(encrypted: string, keys: Buffer[], name: string): string | undefined {
  const payload =
    parsePayload(encrypted) ??
    invalid(name, 'is not encrypted by Laravel. Read it from the table, not through the model');
  const decrypt = payload.tag ? decryptGcm : decryptCbc;
  for (const key of keys) {
    try {
      return decrypt(payload, key).toString();
    } catch {
      // The payload is not authentic under this key, so try the next one.
    }
  }
  return undefined;
}

function parsePayload(encrypted: string): Payload | undefined {
  let json: unknown;
  try {
    json = JSON.parse(decodeBase64(encrypted)?.toString() ?? '');
  } catch {
    return undefined;
  }
  if (!isRecord(json)) return undefined;
  const { iv, value, mac, tag } = json;
  if (typeof iv !== 'string' || typeof value !== 'string' || typeof mac !== 'string')
    return undefined;
  return { iv, value, mac, tag: typeof tag === 'string' ? tag : '' };
}

function decryptCbc({ iv, value, mac }: Payload, key: Buffer): Buffer {
  // The MAC covers the two fields as base64 text, not their bytes.
  const expectedMac = createHmac('sha256', key).update(iv).update(value).digest();
  if (!timingSafeEqual(expectedMac, Buffer.from(mac, 'hex'))) throw new Error('The MAC is wrong.');
  const decipher = createDecipheriv(`aes-${key.length * 8}-cbc`, key, Buffer.from(iv, 'base64'));
  return Buffer.concat([decipher.update(value, 'base64'), decipher.final()]);
}

function decryptGcm({ iv, value, tag }: Payload, key: Buffer): Buffer {
  const cipher = key.length === 16 ? 'aes-128-gcm' : 'aes-256-gcm';
  const decipher = createDecipheriv(cipher, key, Buffer.from(iv, 'base64'), { authTagLength: 16 });
  decipher.setAuthTag(Buffer.from(tag, 'base64'));
  return Buffer.concat([decipher.update(value, 'base64'), decipher.final()]);
}
