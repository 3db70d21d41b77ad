import { SECRET, useApp, withApp } from '../../support/app.js';
import { bodyOf, newDevice, withResponse } from '../../support/client.js';
import { advanceClock, setClock } from '../../support/clock.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { SHARED_STEPS } from '../../support/refusals.js';
import { User } from '../../support/user.entity.js';

const same = (credential) => credential;

const STEPS = [
  ...SHARED_STEPS,
  ...[
    [
      'authenticator data that is cut short',
      {},
      (c) => withResponse(c, { authenticatorData: 'AAAA' }),
      'malformed_credential',
    ],
    ['an unregistered id', {}, (c) => ({ ...c, id: 'AAAA', rawId: 'AAAA' }), 'unknown_credential'],
    [
      'a signature that is not DER',
      {},
      (c) => withResponse(c, { signature: 'AAAA' }),
      'invalid_signature',
    ],
    [
      'a counter changed after signing',
      {},
      (c) =>
        withResponse(c, { authenticatorData: `${c.response.authenticatorData.slice(0, -2)}Zw` }),
      'invalid_signature',
    ],
    [
      'a wrong signature beside tokenBinding',
      { clientData: { tokenBinding: { status: 'supported' } } },
      (c) => withResponse(c, { signature: 'MAYCAQECAQE' }),
      'invalid_signature',
    ],
    ['another user handle', { userHandle: 'AAAA' }, same, 'credential_not_allowed'],
    ['no user handle, when nobody was named', { userHandle: null }, same, 'credential_not_allowed'],
    [
      'an empty user handle, when nobody was named',
      { userHandle: '' },
      same,
      'credential_not_allowed',
    ],
  ].map(([name, settings, change, code]) => ({ name, settings, change, code })),
];

describeOnAllPairs('login', (engine) => {
  const app = useApp({ engine, users: User });

  it.each(['ES256', 'RS256', 'EdDSA'])('signs in with %s and no name', async (algorithm) => {
    const { id, name, email, ...person } = await app.enrol({ algorithm });
    setClock('2030-01-01T00:00:00Z');
    const answer = bodyOf(await app.post('login', await app.sign(person)));
    expect(answer).toEqual({
      user: { id, name, email },
      token: expect.any(String),
      expires_at: '2030-01-01T12:00:00.000Z',
    });
    expect(bodyOf(await app.get('/me', { token: answer.token }))).toMatchObject({
      id,
      name,
      email,
    });
    expect(bodyOf(await app.get('', { token: answer.token }))[0].last_used_at).toBe(
      '2030-01-01T00:00:00.000Z',
    );
  });

  it.each([null, '', undefined])(
    'signs in by email or credential_id with a user handle of %p',
    async (userHandle) => {
      const person = await app.enrol();
      for (const named of [
        { email: person.email },
        { credential_id: person.passkey.credential_id },
      ]) {
        const assertion = withResponse(await app.sign(person, {}, named), { userHandle });
        expect(bodyOf(await app.post('login', assertion)).user.id).toBe(person.id);
      }
    },
  );

  describe.each(['login', 'verify'])('/%s', (route) => {
    it.each(STEPS)('refuses $name with $code', async ({ settings, change, code }) => {
      const assertion = change(await app.sign(await app.enrol(), settings));
      await app.refuses(
        () => app.post(route, assertion),
        code === 'malformed_credential' ? 400 : 401,
        code,
      );
    });
  });

  it('refuses a passkey other than the one that was named', async () => {
    const [person, other] = [await app.enrol(), await app.enrol()];
    for (const named of [
      { email: other.email },
      { email: 'nobody@acme.example' },
      { credential_id: other.passkey.credential_id },
    ]) {
      const assertion = person.device.get({ ...(await app.options(named)), allowCredentials: [] });
      await app.refuses(() => app.post('login', assertion), 401, 'credential_not_allowed');
    }
  });

  it('refuses a wrong user handle even when the user was named', async () => {
    const person = await app.enrol();
    const assertion = await app.sign(person, { userHandle: 'AAAA' }, { email: person.email });
    await app.refuses(() => app.post('login', assertion), 401, 'credential_not_allowed');
  });

  it("refuses a registration's challenge, a guard's, and an altered one", async () => {
    const person = await app.enrol();
    const altered = Buffer.from((await app.options()).challenge, 'base64url');
    altered[40] ^= 1;
    for (const challenge of [
      bodyOf(await app.post('register/options', {}, { token: await app.login(person) })).challenge,
      (await app.get('/me', { token: person.jwt })).body.options.challenge,
      altered.toString('base64url'),
    ]) {
      const assertion = await app.sign(person, { clientData: { challenge } });
      await app.refuses(() => app.post('login', assertion), 401, 'challenge_invalid');
    }
  });

  it('takes a challenge for five minutes', async () => {
    const person = await app.enrol();
    setClock(Date.now());
    const [early, late] = [await app.sign(person), await app.sign(person)];
    advanceClock(299_999);
    bodyOf(await app.post('login', early));
    advanceClock(1);
    await app.refuses(() => app.post('login', late), 401, 'challenge_expired');
  });

  it('refuses a replay at either route, however the challenge is spelt, and suspects no clone', async () => {
    const person = await app.enrol();
    const options = await app.options();
    const assertion = person.device.get(options);
    bodyOf(await app.post('login', assertion));
    const respelt = person.device.get({
      ...options,
      challenge: Buffer.from(options.challenge, 'base64url').toString('base64'),
    });
    for (const [route, body] of [
      ['login', assertion],
      ['verify', assertion],
      ['login', respelt],
    ]) {
      await app.refuses(() => app.post(route, body), 401, 'challenge_used');
    }
  });

  it.each([0, 7])('gives one token for twenty parallel posts with counter %i', async (counter) => {
    const person = await app.enrol();
    const assertion = await app.sign(person, { counter });
    const answers = await Promise.all(
      Array.from({ length: 20 }, () => app.post('login', assertion)),
    );
    expect(answers.map(({ body }) => body.code ?? 'ok').sort()).toEqual([
      ...Array(19).fill('challenge_used'),
      'ok',
    ]);
    expect(
      (await app.rows(['tokens']))[0].filter((row) => row.passkey_id === person.passkey.id),
    ).toHaveLength(1);
    expect(await app.stored(person.passkey)).toMatchObject({ enabled: true, counter });
  });

  it.each([
    [0, 1],
    [1, 0],
  ])('lets two tabs finish in the order %i, %i', async (...order) => {
    const person = await app.enrol();
    const tabs = [await app.options(), await app.options()];
    for (const tab of order) bodyOf(await app.post('login', person.device.get(tabs[tab])));
  });

  it('records backup flags without comparing them', async () => {
    const person = await app.enrol();
    for (const state of [true, false]) {
      await app.login(person, { backupEligible: state, backedUp: state });
      expect(await app.stored(person.passkey)).toMatchObject({
        backupEligible: state,
        backedUp: state,
      });
    }
  });

  it('opens a challenge under an older secret of the list, and under no other', async () => {
    const person = await app.enrol();
    await withApp(
      {
        database: app.database,
        users: User,
        options: { secret: ['n'.repeat(32), SECRET], challengeLength: 16 },
      },
      async (rotated) => {
        bodyOf(await rotated.post('login', await app.sign(person)));
        const assertion = await rotated.sign(person);
        await app.refuses(() => app.post('login', assertion), 401, 'challenge_invalid');
      },
    );
  });

  it('costs four statements, none for options without an email, and one for a guarded route', async () => {
    const person = await app.enrol();
    let token;
    expect(await app.countStatements(() => app.options())).toBe(0);
    expect(
      await app.countStatements(() => app.options({ credential_id: person.passkey.credential_id })),
    ).toBe(0);
    expect(
      await app.countStatements(async () => (token = await app.login(person))),
    ).toBeLessThanOrEqual(4);
    expect(await app.countStatements(async () => bodyOf(await app.get('/me', { token })))).toBe(1);
  });

  it('answers 500, not 401, while the database is away', async () => {
    const person = { ...(await app.signUp()), device: newDevice() };
    await app.register(person);
    const token = await app.login(person);
    await withApp({ database: app.database, users: User }, async (cut) => {
      await cut.dataSource.destroy();
      bodyOf(await cut.post('login', await cut.sign(person)), 500);
      bodyOf(await cut.get('/me', { token }), 500);
      bodyOf(await cut.post('verify/options', { email: person.email }), 500);
    });
  });
});
