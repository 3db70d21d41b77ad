// Each of these readers takes one type of column, in the forms that the usual drivers and ORMs give.

import { isDate } from 'node:util/types';
import { decodeBase64, toBase64Url } from '../../core/crypto/base64.js';
import { invalid, text, type Reader } from '../../core/options/readers.js';
import { shortenLabel } from '../../core/passkeys/label-and-metadata.js';
import { idToString } from '../../core/users/account.js';
import { Row } from './row.js';

export { aaguid } from '../../core/options/readers.js';
export {
  signatureCounter as counter,
  readTransportsOrText as transports,
} from '../../core/passkeys/importing/read-imported-passkey.js';

/** A number beyond 2^53 is refused. The driver has rounded it, so it may be another user's id. */
export const id: Reader<string | number> = (value, name) => {
  const asText =
    idToString(value) ??
    invalid(name, 'must be text or a whole number. Have the driver give big integers as text');
  return typeof value === 'number' ? value : asText.trim();
};

/** Reads either kind of base64, and returns base64url. */
export const base64: Reader<string> = (value, name) =>
  toBase64Url(decodeBase64(value) ?? invalid(name, 'must be base64 or base64url'));

/** A label that is too long is cut, so that it does not cost the user their passkey. */
export const label: Reader<string> = (value, name) =>
  shortenLabel(typeof value === 'number' ? String(value) : text(value, name));

/** The last two entries are a MySQL column of the type BIT. */
const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
  ['t', true],
  ['f', false],
  ['1', true],
  ['0', false],
  ['\x01', true],
  ['\x00', false],
]);

export const boolean: Reader<boolean> = (value, name) =>
  BOOLEANS.get(String(value).trim().toLowerCase()) ?? invalid(name, 'must be true, false, 1 or 0');

/** Reads SimpleWebAuthn's name for the flag "backup eligible". */
export const isMultiDevice: Reader<boolean> = (value, name) => {
  const type = text(value, name).toLowerCase();
  if (type !== 'multidevice' && type !== 'singledevice')
    invalid(name, 'must be multiDevice or singleDevice');
  return type === 'multidevice';
};

/** Reads a JSON object, whether or not the driver has parsed it. */
export const jsonObject: Reader<Row> = (value, name) =>
  new Row(typeof value === 'string' ? parseJson(value.trim(), name) : value, name);

function parseJson(json: string, name: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return invalid(name, 'is not valid JSON');
  }
}

/** As seconds this is the year 5138, and as milliseconds it is 1973. So it separates the two units. */
const SMALLEST_TIME_IN_MILLISECONDS = 1e11;
/** A shorter number counts days, as spreadsheets and SQLite's `julianday` do. */
const UNIX_TIME = /^(0|\d{9,}(\.\d+)?)$/;
const SQL_OR_ISO_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)?)?$/i;

/** Returns undefined for MySQL's zero date, which mysql2 gives as an invalid `Date` or as one before 1970. */
export const time: Reader<Date | undefined> = (value, name) => {
  const date = isDate(value) ? value : parseTime(String(value).trim(), name);
  return date.getTime() > 0 ? date : undefined;
};

/** Text without a time zone is read as UTC, which is Laravel's default. */
function parseTime(value: string, name: string): Date {
  if (value.startsWith('0000-00-00')) return new Date(0);
  const [, day, clock = '00:00', hours = '+00', minutes = '00'] = SQL_OR_ISO_TIME.exec(value) ?? [];
  const number = UNIX_TIME.test(value) ? Number(value) : NaN;
  const date = day
    ? new Date(`${day}T${clock}${hours}:${minutes}`)
    : new Date(number < SMALLEST_TIME_IN_MILLISECONDS ? number * 1000 : number);
  return Number.isNaN(date.getTime())
    ? invalid(name, 'must be a Date, a Unix time, or text such as 2024-01-31 12:00:00')
    : date;
}
