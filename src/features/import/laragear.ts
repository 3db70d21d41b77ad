import { invalid, text, type Reader } from '../../core/options/readers.js';
import type { ImportEntry } from '../../core/passkeys/importing/bulk-import.types.js';
import * as column from './columns.js';
import { decryptString, readAppKeys } from './laravel-encrypter.js';
import { polymorphicOwner, type LaravelOptions } from './laravel-owner.js';
import { Row } from './row.js';

/** The options of `fromLaragear`. */
export interface LaragearOptions extends LaravelOptions {
  /**
   * The Laravel app's `APP_KEY`, with which it encrypted the public keys. If the key was ever changed, give a
   * list that also has those in `APP_PREVIOUS_KEYS`.
   */
  appKey: string | readonly string[];
}

/** Early versions stored the app's whole URL. */
const rpId: Reader<string> = (value, name) => {
  const stored = text(value, name);
  return stored.includes('://') && URL.canParse(stored) ? new URL(stored).hostname : stored;
};

/**
 * Converts a row of the table `webauthn_credentials` of Laragear/WebAuthn.
 *
 * @example
 * ```ts
 * await passkeys.importAll(rows, { convert: (row) => fromLaragear(row, { appKey }) });
 * ```
 */
export function fromLaragear(source: object, options: LaragearOptions): ImportEntry {
  const keys = readAppKeys((options as Partial<LaragearOptions> | undefined)?.appKey);
  const row = new Row(source);
  return {
    // The column `user_id` is not the owner's id. It is the UUID that was sent as the handle.
    userId: polymorphicOwner(row, 'authenticatable', options),
    passkey: {
      credentialId: row.required('id', column.base64),
      publicKey:
        decryptString(row.required('public_key', text), keys, 'row.public_key') ??
        invalid('row.public_key', 'was encrypted with another key than appKey, or was altered'),
      // The page's script turned that UUID into bytes, and scripts did so in different ways.
      adoptUserHandle: true,
      rpId: row.required('rp_id', rpId),
      counter: row.nullable('counter', column.counter),
      // The time is read only to refuse what is none, such as the text "NULL" from an export.
      enabled: !row.nullable('disabled_at', (value, name) => column.time(value, name) ?? true),
      label: row.optional('alias', column.label),
      transports: row.optional('transports', column.transports),
      aaguid: row.optional('aaguid', column.aaguid),
      createdAt: row.optional('created_at', column.time),
    },
  };
}
