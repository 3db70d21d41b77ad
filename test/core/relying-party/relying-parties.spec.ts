import { PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, Client, expectRefusal, newDevice, ORIGIN, using } from '../../support/client.js';
import { describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const SITES = new Map([
  ['acme.example', { origins: [ORIGIN], iosApps: ['ABCDE12345.example.acme'] }],
  ['zeta.example', { origins: ['https://zeta.example'] }],
]);

describeOnEachDatabase('several relying parties', (engine) => {
  const app = useApp({
    engine,
    users: User,
    options: { relyingParty: async (request) => SITES.get(request.hostname) },
  });
  let acme, zeta, person;
  beforeEach(async () => {
    [acme, zeta] = [...SITES.keys()].map((host) => new Client(app.url, undefined, { host }));
    person = await app.signUp();
    person.passkey = await acme.register(person);
  });
  const enrollment = async (rpId) => ({
    token: await app.nest.get(PasskeyService).createEnrollment(person, { rpId }),
  });

  it("takes none of one's challenges, passkeys, tokens or proofs at another", async () => {
    const [token, proof, invited] = [
      await acme.login(person),
      await acme.prove(person),
      await enrollment('acme.example'),
    ];
    const moved = person.device.get({ ...(await acme.options()), rpId: 'zeta.example' });
    const foreign = await zeta.sign(person);
    await app.refuses(() => zeta.post('login', moved), 401, 'challenge_invalid');
    await app.refuses(() => zeta.post('login', foreign), 401, 'unknown_credential');
    await app.refuses(() => zeta.get('/me', { token }), 401, 'unauthenticated');
    await app.refuses(() => zeta.get('/me', { token: person.jwt, proof }), 403, 'passkey_required');
    await app.refuses(() => zeta.post('register/options', {}, invited), 401, 'unauthenticated');
    bodyOf(await acme.get('/me', { token }));
  });

  it("neither lists nor manages another's passkeys", async () => {
    const as = { token: person.jwt };
    expect(bodyOf(await zeta.get('', as))).toEqual([]);
    expect(bodyOf(await zeta.get('signals', as)).credential_ids).toEqual([]);
    const { allowCredentials } = await zeta.options({ email: person.email });
    expect(allowCredentials.map(({ id }) => id)).not.toContain(person.passkey.credential_id);
    await app.refuses(
      () => zeta.send('PATCH', String(person.passkey.id), { label: 'x' }, as),
      404,
      'passkey_not_found',
    );
  });

  it('needs an enrollment token, not a password, for a first passkey at a second one', async () => {
    expectRefusal(
      await zeta.post('register/options', {}, { token: person.jwt }),
      403,
      'passkey_required',
    );
    const there = { ...person, device: newDevice() };
    const passkey = await zeta.register(
      there,
      using(person.passkey),
      await enrollment('Zeta.Example'),
    );
    expect((await app.stored(passkey)).userHandle).not.toBe(
      (await app.stored(person.passkey)).userHandle,
    );
    bodyOf(await zeta.get('/me', { token: await zeta.login(there) }));
    await expect(enrollment(undefined)).rejects.toThrow('pass rpId');
  });

  it('refuses an address that the resolver does not know', async () => {
    await app.refuses(
      () => app.post('verify/options', {}, { host: 'evil.example' }),
      400,
      'unknown_relying_party',
    );
  });

  it('serves each its own well-known files', async () => {
    const statuses = [acme, zeta, app].map(
      async (site) => (await site.get('/.well-known/apple-app-site-association')).status,
    );
    expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
  });
});

describe('native apps and related origins', () => {
  const hash = Buffer.alloc(32, 0xfb);
  const relyingParty = {
    origins: [ORIGIN],
    relatedOrigins: ['https://acme.test'],
    androidApps: [
      { packageName: 'example.acme.app', fingerprints: [`SHA256: ${hash.toString('hex')} `] },
    ],
    iosApps: ['ABCDE12345.example.acme'],
  };
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { relyingParty },
    configure: (nest) => nest.setGlobalPrefix('v1'),
  });
  beforeAll(() => void (app.prefix = '/v1/api/passkeys'));

  it('sign with the origins that follow from the options, and no others', async () => {
    const android = (bytes) => ({ origin: `android:apk-key-hash:${bytes.toString('base64url')}` });
    const person = await app.enrol(android(hash));
    for (const settings of [android(hash), { origin: 'https://acme.test' }, {}])
      await app.login(person, settings);
    const stranger = await app.sign(person, android(Buffer.alloc(32)));
    await app.refuses(() => app.post('login', stranger), 401, 'origin_mismatch');
  });

  it('are listed at the root, as JSON, whatever the global prefix', async () => {
    const file = async (name) => bodyOf(await app.get(`/.well-known/${name}`));
    expect(await file('webauthn')).toEqual({ origins: ['https://acme.test'] });
    expect(await file('apple-app-site-association?x')).toEqual({
      webcredentials: { apps: relyingParty.iosApps },
    });
    expect(await file('assetlinks.json')).toEqual([
      {
        relation: expect.arrayContaining(['delegate_permission/common.get_login_creds']),
        target: {
          namespace: 'android_app',
          package_name: 'example.acme.app',
          sha256_cert_fingerprints: [Array(32).fill('FB').join(':')],
        },
      },
    ]);
    bodyOf(await app.get('/.well-known/security.txt'), 404);
  });

  it('have no files unless configured', () =>
    withApp({ engine: SQLITE, users: User }, async (plain) =>
      bodyOf(await plain.get('/.well-known/webauthn'), 404),
    ));
});
