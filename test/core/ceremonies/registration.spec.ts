import { randomBytes } from 'node:crypto';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, newDevice } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describeOnAllPairs('registration', (engine) => {
  const app = useApp({ engine, users: User, options: { maxPasskeys: 3, stepUpToManage: false } });
  const post = (person, body) => app.post('register', body, { token: person.jwt });

  it('gives standard creation options', async () => {
    const person = await app.enrol({ transports: ['hybrid', 'internal'] });
    const response = await app.post('register/options', undefined, { token: person.jwt });
    expect(response.headers['cache-control']).toBe('no-store');
    expect(bodyOf(response)).toEqual({
      challenge: expect.stringMatching(/^[\w-]{43,}$/),
      rp: { id: 'acme.example', name: 'Acme' },
      user: {
        id: expect.stringMatching(/^[\w-]{43}$/),
        name: person.email,
        displayName: person.name,
      },
      pubKeyCredParams: [-7, -257, -8].map((alg) => ({ type: 'public-key', alg })),
      timeout: 300_000,
      attestation: 'none',
      excludeCredentials: [
        {
          type: 'public-key',
          id: person.passkey.credential_id,
          transports: ['hybrid', 'internal'],
        },
      ],
      authenticatorSelection: {
        residentKey: 'preferred',
        requireResidentKey: false,
        userVerification: 'preferred',
      },
    });
  });

  it("stores a passkey under its provider's name, and lists it for its owner alone", async () => {
    const aaguid = 'bada5566-a7aa-401f-bd96-45619a55120d';
    const { passkey, jwt } = await app.enrol({ aaguid, backupEligible: true, backedUp: true });
    expect(passkey).toEqual({
      id: expect.any(Number),
      label: '1Password',
      credential_id: expect.any(String),
      created_at: expect.stringMatching(/^\d{4}-.*Z$/),
      last_used_at: null,
      enabled: true,
      transports: ['internal'],
      backed_up: true,
      aaguid,
      provider: '1Password',
    });
    expect((await app.enrol()).passkey).toMatchObject({ label: 'Passkey', provider: null });
    expect(bodyOf(await app.get('', { token: jwt }))).toEqual([passkey]);
  });

  it.each([
    ['platform', 'Mozilla/5.0 (Windows NT 10.0; rv:140.0) Firefox/140.0', 'Firefox (Windows)'],
    ['platform', 'Acme/2 (iPhone) <b>', 'iPhone'],
    ['platform', 'curl/8', 'Passkey'],
    ['cross-platform', 'Mozilla/5.0 (Windows NT 10.0; rv:140.0) Firefox/140.0', 'Passkey'],
  ])(
    'labels a %s passkey of an unknown provider from %s as %s',
    async (authenticatorAttachment, userAgent, label) => {
      const person = await app.signUp();
      const body = { ...(await app.create(person)), authenticatorAttachment };
      const answer = await app.post('register', body, {
        token: person.jwt,
        'user-agent': userAgent,
      });
      expect(bodyOf(answer).passkey.label).toBe(label);
    },
  );

  it.each([
    ['GET', ''],
    ['POST', 'register/options'],
    ['POST', 'register'],
  ])('refuses %s /%s to nobody', async (method, path) => {
    await app.refuses(() => app.send(method, path), 401, 'unauthenticated');
  });

  it("refuses another user's challenge, and a login's", async () => {
    const [person, other] = [await app.signUp(), await app.signUp()];
    const { challenge } = await app.options();
    for (const credential of [
      await app.create(other),
      await app.create(person, { clientData: { challenge } }),
    ]) {
      await app.refuses(() => post(person, credential), 400, 'challenge_invalid');
    }
  });

  it('refuses an expired challenge', async () => {
    const person = await app.signUp();
    const credential = await app.create(person);
    advanceClock(300_000);
    await app.refuses(() => post(person, credential), 400, 'challenge_expired');
  });

  it('takes one passkey for a challenge', async () => {
    const person = await app.signUp();
    const options = bodyOf(await app.post('register/options', {}, { token: person.jwt }));
    const first = person.device.create(options);
    bodyOf(await post(person, first));
    await app.refuses(() => post(person, first), 400, 'challenge_used');
    await app.refuses(() => post(person, person.device.create(options)), 400, 'challenge_used');
  });

  it('lets a person try again after a refusal, with the same challenge', async () => {
    const person = await app.signUp();
    const credential = await app.create(person);
    await app.refuses(
      () => post(person, { ...credential, label: 'x'.repeat(256) }),
      400,
      'validation_failed',
    );
    expect(bodyOf(await post(person, { ...credential, label: ' Laptop ' })).passkey.label).toBe(
      'Laptop',
    );
  });

  it('refuses an id that anyone has registered', async () => {
    const credentialId = randomBytes(16);
    await app.enrol({ credentialId });
    const thief = await app.signUp();
    const credential = await app.create(thief, { credentialId });
    await app.refuses(() => post(thief, credential), 409, 'credential_exists', { spends: true });
  });

  it.each([
    [0, 1],
    [1, 0],
  ])('lets two tabs finish in the order %i, %i, under one user handle', async (...order) => {
    const person = await app.signUp();
    const tabs = [await app.create(person), await app.create(person)];
    const handles = new Set();
    for (const tab of order)
      handles.add((await app.stored(bodyOf(await post(person, tabs[tab])).passkey)).userHandle);
    expect(handles.size).toBe(1);
  });

  it('keeps to the limit under parallel registrations', async () => {
    const person = await app.signUp();
    const credentials = await Promise.all(Array.from({ length: 8 }, () => app.create(person)));
    const answers = await Promise.all(credentials.map((credential) => post(person, credential)));
    expect(answers.map(({ body }) => body.code ?? 'ok').sort()).toEqual([
      ...Array(3).fill('ok'),
      ...Array(5).fill('too_many_passkeys'),
    ]);
    await app.refuses(
      () => app.post('register/options', {}, { token: person.jwt }),
      409,
      'too_many_passkeys',
    );
  });

  it('accepts an absent user only on a challenge for conditional create', async () => {
    const person = await app.signUp();
    const options = bodyOf(
      await app.post('register/options', { mediation: 'conditional' }, { token: person.jwt }),
    );
    const { passkey } = bodyOf(
      await post(
        person,
        person.device.create(options, { userPresent: false, userVerified: false }),
      ),
    );
    expect((await app.stored(passkey)).uvInitialized).toBe(false);
  });

  it('discards an attestation statement unread', async () => {
    const { passkey } = await app.enrol({
      attest: () => ({ format: 'from-the-future', statement: new Map([['x5c', 7]]) }),
    });
    expect((await app.stored(passkey)).attestation).toEqual({
      format: 'none',
      type: 'none',
      trustPath: [],
      trusted: false,
    });
  });

  it("keeps a user's handle and passkeys when the secret is lost", async () => {
    const person = await app.enrol();
    await withApp(
      { database: app.database, users: User, options: { secret: 'n'.repeat(32) } },
      async (other) => {
        const options = bodyOf(
          await other.post('register/options', {}, { token: await other.login(person) }),
        );
        expect(options.user.id).toBe((await app.stored(person.passkey)).userHandle);
      },
    );
  });

  it('accepts a framed ceremony only from a listed top origin', async () => {
    const relyingParty = {
      origins: ['https://acme.example'],
      topOrigins: ['https://shop.example'],
    };
    await withApp(
      { database: app.database, users: User, options: { relyingParty } },
      async (framed) => {
        const device = newDevice({
          clientData: { crossOrigin: true, topOrigin: 'https://shop.example' },
        });
        const person = { ...(await framed.signUp()), device };
        await framed.register(person);
        expect(await framed.login(person)).toEqual(expect.any(String));
        const stranger = await framed.sign(person, {
          clientData: { crossOrigin: true, topOrigin: 'https://evil.example' },
        });
        await framed.refuses(() => framed.post('login', stranger), 401, 'origin_mismatch');
      },
    );
  });
});

describe('maxPasskeys with several relying parties', () => {
  const relyingParty = ({ headers }) => ({ origins: [`https://${headers['x-site']}.example`] });
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { relyingParty, maxPasskeys: 1, stepUpToManage: false },
  });

  it("counts each site's passkeys apart", async () => {
    const person = await app.signUp();
    const on = (site) => ({ token: person.jwt, 'x-site': site });
    for (const site of ['first', 'second']) await app.register(person, {}, on(site));
    await app.refuses(
      () => app.post('register/options', {}, on('first')),
      409,
      'too_many_passkeys',
    );
  });
});
