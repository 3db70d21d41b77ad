import { randomBytes } from 'node:crypto';
import { useApp } from '../../support/app.js';
import { bodyOf, withResponse } from '../../support/client.js';
import { describeOnEachStorage } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const FLAVOURS = {
  'standard base64': (bytes) => bytes.toString('base64'),
  'unpadded base64': (bytes) => bytes.toString('base64').replaceAll('=', ''),
  'padded base64url': (bytes) => bytes.toString('base64').replaceAll('+', '-').replaceAll('/', '_'),
  'base64 in lines': (bytes) => `${bytes.toString('base64').replace(/.{76}/g, '$&\r\n')}\n`,
};

/** Only the required fields, as xefi/laravel-passkey-api documents them. `id` stays base64url. */
function minimal({ id, type, response }, flavour, fields) {
  const respell = (value) => flavour(Buffer.from(value, 'base64url'));
  return {
    id,
    rawId: respell(id),
    type,
    response: Object.fromEntries(fields.map((name) => [name, respell(response[name])])),
  };
}

const filler = (length) => Buffer.alloc(length).toString('base64url');

describeOnEachStorage('request bodies', (engine) => {
  const app = useApp({ engine, users: User });

  it.each(Object.entries(FLAVOURS))(
    'serves a client of the Laravel package that sends %s',
    async (_, flavour) => {
      const person = await app.signUp();
      const as = { token: person.jwt };
      const options = bodyOf(
        await app.post(
          'register/options',
          { app_name: 'My App', app_url: 'https://acme.example/app' },
          as,
        ),
      );
      expect(options.rp).toEqual({ id: 'acme.example', name: 'My App' });
      const credentialId = Buffer.concat([Buffer.from([0xfb, 0xff, 0xfe]), randomBytes(13)]);
      const created = minimal(person.device.create(options, { credentialId }), flavour, [
        'clientDataJSON',
        'attestationObject',
      ]);
      const { passkey } = bodyOf(await app.post('register', { ...created, label: null }, as));
      expect(passkey.credential_id).toBe(credentialId.toString('base64url'));

      const sign = async () =>
        minimal(await app.sign(person, {}, { credential_id: flavour(credentialId) }), flavour, [
          'clientDataJSON',
          'authenticatorData',
          'signature',
        ]);
      expect(bodyOf(await app.post('verify', await sign()))).toEqual({
        user: { id: person.id },
        passkey: { id: passkey.id },
        proof: expect.any(String),
      });
      expect(bodyOf(await app.post('login', await sign())).user.id).toBe(person.id);
    },
  );

  it.each([
    'https://evil.example',
    'https://acme.example.evil.example',
    'https://notacme.example',
    'http://',
  ])('refuses the app_url %s', async (app_url) => {
    const { jwt } = await app.signUp();
    await app.refuses(
      () => app.post('register/options', { app_url }, { token: jwt }),
      400,
      'unknown_relying_party',
    );
  });

  it.each([
    [{ other_keys_can_be_added_here: 'do not compare clientDataJSON against a template' }],
    [{ crossOrigin: undefined }],
    [{ topOrigin: null }],
    [{ androidPackageName: 'com.android.chrome', hashAlgorithm: 'SHA-256', clientExtensions: {} }],
    [{ tokenBinding: { status: 'not-supported' } }],
    [{ tokenBinding: 'unused' }],
  ])('accepts the client data %j', async (clientData) => {
    expect(await app.login(await app.enrol({ clientData }), { clientData })).toEqual(
      expect.any(String),
    );
  });

  it('accepts a byte-order mark on the body and the client data, unknown fields and unknown transports', async () => {
    const person = await app.signUp();
    const created = await app.create(person, { transports: ['USB', 'usb', 'telepathy', 7, '<b>'] });
    const clientDataJSON = Buffer.from(
      `\uFEFF${Buffer.from(created.response.clientDataJSON, 'base64url')}`,
    ).toString('base64url');
    const body = {
      ...withResponse(created, { clientDataJSON, publicKey: null }),
      authenticatorAttachment: null,
      clientExtensionResults: null,
    };
    const { passkey } = bodyOf(
      await app.post('register', undefined, {
        token: person.jwt,
        raw: `\uFEFF${JSON.stringify(body)}`,
      }),
    );
    expect(passkey.transports).toEqual(['usb', 'telepathy']);
  });

  it.each([
    ['id', (c) => ({ ...c, id: undefined })],
    ['rawId', (c) => ({ ...c, rawId: filler(1024) })],
    ['rawId', (c) => ({ ...c, rawId: ['AAAA'] })],
    ['type', (c) => ({ ...c, type: 'password' })],
    ['response', (c) => ({ ...c, response: undefined })],
    ['response', (c) => ({ ...c, response: [c.response] })],
    ['response.clientDataJSON', (c) => withResponse(c, { clientDataJSON: 'not base64!' })],
    ['response.clientDataJSON', (c) => withResponse(c, { clientDataJSON: filler(8 * 1024 + 1) })],
    [
      'response.attestationObject',
      (c) => withResponse(c, { attestationObject: filler(48 * 1024 + 1) }),
    ],
    ['response.attestationObject', (c) => withResponse(c, { attestationObject: 'AAAAA' })],
    ['label', (c) => ({ ...c, label: { toString: 1 } })],
    ['body', () => []],
  ])('names a bad %s', async (field, change) => {
    const person = await app.signUp();
    const body = change(await app.create(person));
    const refusal = await app.refuses(
      () => app.post('register', body, { token: person.jwt }),
      400,
      'validation_failed',
    );
    expect(refusal.body.errors).toEqual({ [field]: [expect.stringContaining(field)] });
  });

  it.each([
    [{ email: 7 }],
    [{ email: 'a\0b' }],
    [{ email: 'x'.repeat(256) }],
    [{ credential_id: '!' }],
    [{ email: 'a@b', credential_id: 'AAAA' }],
    [{ user_verification: true }],
  ])('refuses options for %j', async (body) => {
    await app.refuses(() => app.post('verify/options', body), 400, 'validation_failed');
  });

  it('survives deep nesting in any field, and a missing body', async () => {
    const deep = '['.repeat(20_000) + ']'.repeat(20_000);
    for (const field of ['id', 'response', 'extra', '__proto__']) {
      await app.refuses(
        () => app.post('login', undefined, { raw: `{"${field}":${deep}}` }),
        400,
        'validation_failed',
      );
    }
    await app.refuses(() => app.post('login'), 400, 'validation_failed');
  });

  it("quotes a client's origin harmlessly, and never the challenge", async () => {
    const options = await app.options();
    const assertion = (await app.enrol()).device.get(options, { origin: 'https://<script>\r\n' });
    const { message } = (await app.post('login', assertion)).body;
    expect(message).toContain('"https://?script???"');
    expect(message).not.toContain(options.challenge);
  });
});
