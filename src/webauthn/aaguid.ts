import { invalid, text, type Reader } from '../options/readers.js';

/** What an authenticator gives when it does not name its model. */
export const NO_AAGUID = '00000000-0000-0000-0000-000000000000';

/** Reads an AAGUID in any letter case, with or without dashes, and writes it as a UUID. */
export const aaguid: Reader<string> = (value, name) => {
  const hex = text(value, name).toLowerCase().replaceAll('-', '');
  return /^[\da-f]{32}$/.test(hex)
    ? hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
    : invalid(name, 'must be an AAGUID: a UUID of 32 hex digits');
};
