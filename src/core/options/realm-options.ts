import { invalid, text, type Reader } from './readers.js';
import type { Settings } from './settings.js';

/**
 * Reads the name of a realm. It becomes part of the names of tables and cookies. Without underscores and dashes
 * it cannot run together with the other parts, and so two realms never get the same table or cookie.
 */
export const realmName: Reader<string> = (value, name) =>
  /^[a-z][a-z\d]{0,15}$/.exec(text(value, name).toLowerCase())?.[0] ??
  invalid(name, 'must be at most 16 letters and digits, and begin with a letter');

/**
 * Gives a named realm secrets and cookie names of its own, even if the app has set the same ones for every
 * realm. Every challenge, sealed token, user handle and encrypted key is made from these secrets, so none of
 * them is valid in another realm. Stored data depends on the form of these values, so it must never change.
 */
export function settingsForRealm(settings: Settings, realm: string | undefined): Settings {
  if (!realm) return settings;
  const { secret, decoySecret, encryption, cookie } = settings;
  const forRealm = (key: string) => JSON.stringify(['realm', realm, key]);
  return Object.freeze({
    ...settings,
    secret: secret.map(forRealm),
    decoySecret: decoySecret && forRealm(decoySecret),
    encryption: encryption && { ...encryption, keys: encryption.keys.map(forRealm) },
    cookie: cookie && { ...cookie, name: `${cookie.name}-${realm}` },
  });
}
