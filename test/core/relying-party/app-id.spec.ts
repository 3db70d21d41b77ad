import { randomBytes } from 'node:crypto';
import { Controller, Get } from '@nestjs/common';
import { PasskeyCeremonies, PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { readRelyingParty } from '../../../src/core/options/relying-party-options.js';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, forge, ORIGIN } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { u2fPublicKey } from '../../support/u2f.js';
import { User } from '../../support/user.entity.js';

const APP_ID = 'https://Accounts.acme.example:443/app-id.json';
const AS_U2F_KEY = { rpId: APP_ID, userHandle: null, userVerified: false };

@Controller()
class VaultController {
  @RequirePasskey() @Get('vault') vault() {
    return 'The vault';
  }
}

const appWith = (relyingParty) => ({
  engine: SQLITE,
  users: User,
  options: { relyingParty },
  module: { controllers: [VaultController] },
});

async function withU2fKey(app, encode = (bytes) => bytes) {
  const person = await app.signUp();
  let publicKey;
  const attest = ({ privateKey }) => {
    publicKey = encode(u2fPublicKey(privateKey));
    return { format: 'none', statement: new Map() };
  };
  const { id: credentialId } = await app.create(person, { credentialId: randomBytes(64), attest });
  const fields = { credentialId, publicKey, userHandle: null, uvInitialized: false };
  await app.nest.get(PasskeyService).import(person, fields);
  return { ...person, credentialId };
}

describe('the option relyingParty.appId', () => {
  const read = (appId, origins = ['https://www.acme.example']) =>
    readRelyingParty({ origins, appId }, 'relyingParty').appId;

  it.each([APP_ID, 'https://acme.example', 'https://www.acme.example/', 'HTTPS://acme.example/A'])(
    'keeps %s as it is written, apart from spaces around it',
    (appId) => expect(read(`\uFEFF ${appId}\n`)).toBe(appId),
  );

  it.each([
    ['', 'must be non-empty text'],
    ['acme.example', 'must be the https address'],
    ['http://acme.example', 'must be the https address'],
    ['https://acme.example/a b', 'must be the https address'],
    ['https://:1', 'must be the https address'],
    ['https://other.example', 'must be on the same site as www.acme.example'],
    ['https://notacme.example', 'must be on the same site'],
    ['https://acme.example@other.example', 'must be on the same site'],
  ])('refuses %j', (appId, message) =>
    expect(() => read(appId)).toThrow(`relyingParty.appId ${message}`),
  );

  it('needs a page that may ask for it', () =>
    expect(() => read('https://localhost', ['http://localhost:3000'])).toThrow(
      'needs an https origin',
    ));
});

describe('with an AppID', () => {
  const app = useApp(appWith({ origins: [ORIGIN], appId: APP_ID }));

  it.each([
    ['bytes', (bytes) => bytes],
    ['base64', (bytes) => bytes.toString('base64')],
    ['base64url', (bytes) => bytes.toString('base64url')],
  ])('a U2F key that is imported as %s signs in and answers a guard', async (_, encode) => {
    const person = await withU2fKey(app, encode);
    const assertion = await app.sign(person, AS_U2F_KEY, { email: person.email });
    expect(bodyOf(await app.post('login', assertion)).user.id).toBe(person.id);

    const refusal = await app.get('/vault', { token: person.jwt });
    expect(refusal.body.options.extensions).toEqual({ appid: APP_ID });
    const proof = await app.answer(refusal, person, AS_U2F_KEY);
    expect(bodyOf(await app.get('/vault', { token: person.jwt, proof }))).toBe('The vault');
  });

  it('a U2F key that is not on its curve is not imported', async () => {
    const before = await app.rows();
    await expect(withU2fKey(app, (bytes) => bytes.fill(1, 1))).rejects.toMatchObject({
      code: 'malformed_credential',
      message: 'The public key is not a valid P-256 key.',
    });
    expect(await app.rows()).toEqual(before);
  });

  it('other passkeys work as before, and none is registered under the AppID', async () => {
    expect(await app.login(await app.enrol())).toEqual(expect.any(String));
    const person = await app.signUp();
    const as = { token: person.jwt };
    const options = bodyOf(await app.post('register/options', {}, as));
    expect(options.extensions).toEqual({ appidExclude: APP_ID });
    const created = person.device.create(options, { rpId: APP_ID });
    await app.refuses(() => app.post('register', created, as), 400, 'rp_id_mismatch');
  });

  it('an assertion for another AppID is refused', async () => {
    const person = await withU2fKey(app);
    const settings = { ...AS_U2F_KEY, rpId: new URL(APP_ID).href };
    const assertion = await app.sign(person, settings, { email: person.email });
    await app.refuses(() => app.post('login', assertion), 401, 'rp_id_mismatch');
  });

  it('neither the options nor a refusal tell who has a U2F key, or an account', async () => {
    const answers = [];
    const people = [await withU2fKey(app), await app.enrol(), { email: 'nobody@acme.example' }];
    for (const { email } of people) {
      const options = await app.options({ email });
      const forged = forge(options, options.allowCredentials[0].id, AS_U2F_KEY);
      const { body } = await app.refuses(() => app.post('login', forged), 401, 'invalid_signature');
      answers.push({ extensions: options.extensions, body });
    }
    expect(answers).toEqual(Array(3).fill({ ...answers[0], extensions: { appid: APP_ID } }));
  });
});

describe('with an AppID and origins that may not ask for it', () => {
  const [RELATED, EXTENSION] = ['https://acme.test', `chrome-extension://${'a'.repeat(32)}`];
  const origins = [ORIGIN, EXTENSION];
  const app = useApp(
    appWith({ id: 'acme.example', origins, relatedOrigins: [RELATED], appId: APP_ID }),
  );

  it.each([
    [{ origin: ORIGIN }, APP_ID],
    [{ origin: RELATED, host: 'acme.example' }, undefined],
    [{ origin: EXTENSION, host: 'acme.example' }, undefined],
    [{ origin: 'null' }, undefined],
    [{ 'sec-fetch-site': 'same-origin', host: 'acme.example' }, APP_ID],
    [{ 'sec-fetch-site': 'same-origin', host: 'acme.test' }, undefined],
    [{ 'sec-fetch-site': 'none', host: 'acme.example' }, undefined],
    [{}, undefined],
  ])('a request with the headers %j is given %s', async (headers, appId) => {
    const asNewUser = { token: (await app.signUp()).jwt, ...headers };
    const asOwner = { token: (await app.enrol()).jwt, ...headers };
    expect([
      bodyOf(await app.post('verify/options', {}, headers)).extensions?.appid,
      bodyOf(await app.post('register/options', {}, asNewUser)).extensions?.appidExclude,
      bodyOf(await app.get('/vault', asOwner), 403).options.extensions?.appid,
    ]).toEqual([appId, appId, appId]);
  });

  it("the app's own call is given it only with a request from a page that may", async () => {
    const start = (choices) => app.nest.get(PasskeyCeremonies).startAuthentication(choices);
    const request = { method: 'POST', url: '/', headers: { origin: ORIGIN } };
    expect((await start({ request })).extensions).toEqual({ appid: APP_ID });
    expect((await start({})).extensions).toBeUndefined();
  });
});

it('without an AppID, the module neither asks for one nor accepts one', () =>
  withApp(appWith({ origins: [ORIGIN] }), async (app) => {
    const person = await withU2fKey(app);
    const options = await app.options({ email: person.email });
    expect(options).not.toHaveProperty('extensions');
    const assertion = person.device.get(options, AS_U2F_KEY);
    await app.refuses(() => app.post('login', assertion), 401, 'rp_id_mismatch');
  }));
