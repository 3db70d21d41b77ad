import { readFileSync } from 'node:fs';
import { fromLaragear } from 'nestjs-passkey/import';
import { APP_KEY, makePasskey, SOURCES } from './source-rows.js';

// Laragear 2.0.3 wrote these PEM keys (ES256, RS256 and EdDSA), and Laravel 8.83's encrypter encrypted them,
// with keys that were made for this file.
const FROM_LARAVEL = JSON.parse(
  readFileSync('test/features/import/laravel-encrypted-keys.json', 'utf8'),
);

const row = SOURCES.laragear.row(42, makePasskey());
const convert = (changes, appKey = APP_KEY) =>
  fromLaragear({ ...row, ...changes }, { appKey }).passkey;

describe.each(FROM_LARAVEL)('a key that Laravel encrypted with $cipher', (sample) => {
  const { appKey, encrypted, pem } = sample;

  it('is decrypted, also with a previous key', () => {
    for (const keys of [appKey, ` ${appKey}\n`, [APP_KEY, appKey]])
      expect(convert({ public_key: encrypted }, keys).publicKey).toBe(pem);
  });

  it('is refused with another key', () => {
    expect(() => convert({ public_key: encrypted })).toThrow('another key than appKey');
  });

  it.each(['iv', 'value', sample.cipher.endsWith('gcm') ? 'tag' : 'mac'])(
    'is refused if its %s was altered or cut',
    (field) => {
      const payload = JSON.parse(atob(encrypted));
      const text = payload[field];
      for (const changed of [(text[0] === 'a' ? 'b' : 'a') + text.slice(1), text.slice(0, 8), '']) {
        const public_key = btoa(JSON.stringify({ ...payload, [field]: changed }));
        expect(() => convert({ public_key }, appKey)).toThrow('or was altered');
      }
    },
  );
});

describe("Laragear's row", () => {
  it('is refused with a key that is not encrypted, as Laragear would refuse it', () => {
    expect(() => convert({ public_key: FROM_LARAVEL[0].pem })).toThrow('is not encrypted');
  });

  it('needs the whole APP_KEY', () => {
    for (const options of [undefined, {}, { appKey: [] }, { appKey: APP_KEY.slice(7) }])
      expect(() => fromLaragear(row, options)).toThrow('appKey must be the whole APP_KEY');
  });

  it('stays disabled', () => {
    for (const disabled_at of ['2024-03-01 12:30:00', new Date(), '0000-00-00 00:00:00'])
      expect(convert({ disabled_at }).enabled).toBe(false);
    expect(() => convert({ disabled_at: undefined })).toThrow('row.disabled_at is missing');
    expect(() => convert({ disabled_at: 'NULL' })).toThrow('row.disabled_at must be a Date');
  });

  it("has the app's URL as its rp_id in early versions", () => {
    expect(convert({ rp_id: 'http://acme.example:8000/app' }).rpId).toBe('acme.example');
  });
});
