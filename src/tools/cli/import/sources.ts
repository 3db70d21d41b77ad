import { isUtf8 } from 'node:buffer';
import { invalid } from '../../../core/options/readers.js';
import type { ImportEntry } from '../../../core/passkeys/importing/bulk-import.types.js';
import { fromAsbiin } from '../../../features/import/asbiin.js';
import { fromAuthJs } from '../../../features/import/auth-js.js';
import { fromBetterAuth } from '../../../features/import/better-auth.js';
import { fromLaragear, type LaragearOptions } from '../../../features/import/laragear.js';
import { fromLaravelPasskeyApi } from '../../../features/import/laravel-passkey-api.js';
import { fromLaravelPasskeys, fromSpatie } from '../../../features/import/webauthn-lib.js';
import { fromGeneric } from './generic.js';
import { plainName, type FileRow } from './read-rows.js';

export interface Source {
  convert(row: object, options: LaragearOptions): ImportEntry;
  /** The columns that an export may have as hex. The first holds the public key, so every file has it. */
  binary: [string, ...string[]];
}

export const SOURCES: Record<string, Source> = {
  'better-auth': { convert: fromBetterAuth, binary: ['publicKey', 'credentialID'] },
  'auth-js': { convert: fromAuthJs, binary: ['credentialPublicKey', 'credentialID'] },
  laragear: { convert: fromLaragear, binary: ['public_key', 'id'] },
  spatie: { convert: fromSpatie, binary: ['data'] },
  'laravel-passkeys': { convert: fromLaravelPasskeys, binary: ['credential'] },
  'laravel-passkey-api': {
    convert: fromLaravelPasskeyApi,
    binary: ['public_key', 'credential_id'],
  },
  asbiin: { convert: fromAsbiin, binary: ['credentialPublicKey', 'credentialId'] },
  generic: { convert: fromGeneric, binary: ['public_key', 'credential_id', 'user_handle'] },
};

/** These are the forms of PostgreSQL, MySQL and SQLite. */
const HEX = /^(?:\\x|0x|x')((?:[\da-f]{2})*)'?$/i;
const HEX_WITHOUT_MARK = /^([\da-f]{2}){16,}$/i;

/** Only these columns are read as hex, because a label or a user's id may begin with `0x` too. */
export function withHexDecoded({ values }: FileRow, source: Source): object {
  const row = { ...values };
  for (const column of source.binary) {
    const name = plainName(column);
    const value = row[name];
    if (typeof value !== 'string') continue;
    if (HEX_WITHOUT_MARK.test(value.trim()))
      invalid(`row.${column}`, 'could be hex or base64. If it is hex, put 0x before it');
    const [, digits] = HEX.exec(value.trim()) ?? [];
    if (digits === undefined) continue;
    const bytes = Buffer.from(digits, 'hex');
    // The libraries store text, which a binary column holds as its bytes. A generic file has the bytes themselves.
    const isText = source !== SOURCES.generic && isUtf8(bytes);
    row[name] = bytes.toString(isText || bytes.includes('-----BEGIN') ? 'utf8' : 'base64');
  }
  return row;
}
