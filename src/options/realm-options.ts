import { invalid, text, type Reader } from './readers.js';

/**
 * Reads the name of a realm. It becomes part of the names of tables and cookies. Without underscores and dashes
 * it cannot run together with the other parts, and so two realms never get the same table or cookie.
 */
export const realmName: Reader<string> = (value, name) =>
  /^[a-z][a-z\d]{0,15}$/.exec(text(value, name).toLowerCase())?.[0] ??
  invalid(name, 'must be at most 16 letters and digits, and begin with a letter');
