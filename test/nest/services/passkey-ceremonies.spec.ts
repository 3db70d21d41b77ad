import { PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal } from '../../support/client.js';
import { describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const refused = (promise, code) => expect(promise).rejects.toMatchObject({ code });

describeOnEachDatabase('PasskeyCeremonies', (engine) => {
  const app = useApp({ engine, users: User, options: { routes: false } });
  let ceremonies, person;
  beforeEach(async () => {
    ceremonies = app.nest.get(PasskeyCeremonies);
    person = await app.signUp();
  });
  const register = async (choices?, settings?, options?) =>
    ceremonies.finishRegistration(
      person,
      person.device.create(await ceremonies.startRegistration(person, choices), settings),
      options,
    );
  const authenticate = async (choices?, settings?) =>
    ceremonies.finishAuthentication(
      person.device.get(await ceremonies.startAuthentication(choices), settings),
    );

  it('work with the routes switched off, and issue nothing unasked', async () => {
    bodyOf(await app.post('verify/options'), 404);
    const passkey = await register({}, {}, { label: 'Laptop', metadata: { team: '🔑' } });
    for (const named of [
      {},
      { email: person.email },
      { credentialId: passkey.credentialId },
      { user: person },
    ]) {
      expect(await authenticate(named)).toMatchObject({
        user: { email: person.email },
        passkey: { id: passkey.id, label: 'Laptop', metadata: { team: '🔑' } },
        userVerified: true,
      });
    }
    expect(await app.rows(['tokens'])).toEqual([[]]);
  });

  it("put a call's choices in its options", async () => {
    await register();
    const shared = {
      userVerification: 'required',
      hints: ['security-key'],
      extensions: { credProps: true, prf: { eval: { first: Uint8Array.of(251, 255) } } },
    };
    const prf = { eval: { first: '-_8' } };
    expect(
      await ceremonies.startRegistration(person, {
        ...shared,
        residentKey: 'required',
        attachment: 'cross-platform',
        allowDuplicates: true,
        algorithms: [-8],
      }),
    ).toMatchObject({
      authenticatorSelection: {
        residentKey: 'required',
        requireResidentKey: true,
        userVerification: 'required',
        authenticatorAttachment: 'cross-platform',
      },
      pubKeyCredParams: [{ alg: -8 }],
      excludeCredentials: [],
      hints: ['security-key'],
      extensions: { credProps: true, prf },
    });
    const { extensions, hints } = await ceremonies.startAuthentication(shared);
    expect({ extensions, hints }).toEqual({ extensions: { prf }, hints: ['security-key'] });
    expect((await ceremonies.startRegistration(person)).excludeCredentials).toHaveLength(1);
  });

  it('hold each finish to the choices of its start', async () => {
    await refused(
      register({ userVerification: 'required' }, { userVerified: false }),
      'user_not_verified',
    );
    await refused(register({ algorithms: [-8] }), 'unsupported_algorithm');
    await refused(register({}, { userPresent: false }), 'user_not_present');
    expect(await app.nest.get(PasskeyService).list(person)).toEqual([]);
    await register({ conditional: true }, { userPresent: false });
    await refused(
      authenticate({ userVerification: 'required' }, { userVerified: false }),
      'user_not_verified',
    );
    await refused(authenticate({ user: await app.signUp() }), 'credential_not_allowed');
  });

  it('refuse what a client may have sent, and misspelt choices', async () => {
    await refused(ceremonies.startAuthentication({ email: { $ne: null } }), 'validation_failed');
    await refused(
      ceremonies.startAuthentication({ email: person.email, user: person }),
      'validation_failed',
    );
    await refused(ceremonies.finishAuthentication('nonsense'), 'malformed_credential');
    await refused(ceremonies.startEnrollment(['pke_']), 'unauthenticated');
    await refused(register({}, {}, { metadata: { big: 'x'.repeat(9000) } }), 'validation_failed');
    await expect(ceremonies.startAuthentication({ userVerified: true })).rejects.toThrow(
      'userVerified is not an option',
    );
  });

  it('keep what the browser reports of its extensions, but never a PRF output', async () => {
    const credential = person.device.create(await ceremonies.startRegistration(person));
    credential.clientExtensionResults = {
      credProps: { rk: true },
      prf: { enabled: true, results: { first: 'c2VjcmV0' } },
    };
    const passkey = await ceremonies.finishRegistration(person, credential);
    expect((await app.stored(passkey)).capabilities).toEqual({ discoverable: true, prf: true });
    expect(JSON.stringify(await app.rows())).not.toContain('c2VjcmV0');
  });

  it('use up an enrollment token', async () => {
    const token = await app.nest.get(PasskeyService).createEnrollment(person);
    const passkey = await ceremonies.finishEnrollment(
      token,
      person.device.create(await ceremonies.startEnrollment(token)),
    );
    expect(passkey.userId).toBe(person.id);
    await refused(ceremonies.startEnrollment(token), 'unauthenticated');
  });

  it('issue tokens and proofs that the guard takes, and end them', async () => {
    await register({}, { userVerified: false });
    const sign = async () => person.device.get(await ceremonies.startAuthentication());
    const exchange = (headers = {}) => ({
      request: { method: 'POST', url: '/', headers },
      response: {},
    });
    const vouched = await ceremonies.finishVerification(await sign(), {
      ...exchange(),
      signedInAs: person,
    });
    const { token, userVerified } = await ceremonies.finishLogin(await sign(), exchange());
    expect([vouched.userVerified, userVerified]).toEqual([true, true]);
    for (const as of [{ token }, { token: person.jwt, proof: vouched.proof }])
      bodyOf(await app.get('/me', as));
    expect(await ceremonies.logout(exchange({ authorization: `Bearer ${token}` }))).toBe(true);
    bodyOf(await app.get('/me', { token }), 401);
  });
});

describe('PasskeyCeremonies in cookie mode', () => {
  const app = useApp({ engine: SQLITE, users: User, options: { cookie: true } });
  const exchange = (headers = {}) => ({
    request: { method: 'POST', url: '/', headers },
    response: { header() {} },
  });

  it('give a login 30 days only if remember is true, and refuse one from another site', async () => {
    const person = await app.enrol();
    const logIn = async (more) =>
      app.nest
        .get(PasskeyCeremonies)
        .finishLogin(await app.sign(person), { ...exchange(), ...more });
    const days = async (more) =>
      Math.round(((await logIn(more)).expiresAt - Date.now()) / 43_200_000) / 2;
    expect([
      await days({}),
      await days({ remember: 'false' }),
      await days({ remember: true }),
    ]).toEqual([0.5, 0.5, 30]);
    await expect(logIn(exchange({ origin: 'https://evil.example' }))).rejects.toMatchObject({
      code: 'origin_mismatch',
    });
  });

  /** Verifies a passkey, and gives the cookie of the trusted device, if one was set. */
  async function deviceCookieFor(person, remember) {
    const lines = [];
    const response = { header: (_name, value) => lines.push(value) };
    await app.nest
      .get(PasskeyCeremonies)
      .finishVerification(await app.sign(person), { ...exchange(), response, remember });
    return /__Host-passkey_device=[^;]+/.exec(lines.join())?.[0];
  }

  it.each([undefined, false, 'false'])('trust no device if remember is %p', async (remember) =>
    expect(await deviceCookieFor(await app.enrol(), remember)).toBeUndefined(),
  );

  it.each([
    [true, 200],
    [undefined, 403],
    ['false', 403],
  ])(
    'answer a trusted device after a logout with keepDevice: %p by %i',
    async (keepDevice, status) => {
      const person = await app.enrol();
      const cookie = await deviceCookieFor(person, true);
      bodyOf(await app.get('/me', { token: person.jwt, cookie }));
      await app.nest.get(PasskeyCeremonies).logout({ ...exchange({ cookie }), keepDevice });
      bodyOf(await app.get('/me', { token: person.jwt, cookie }), status);
    },
  );

  it('end no session while the module is disabled', async () => {
    const cookie = cookiesOf(await app.post('login', await app.sign(await app.enrol())));
    const options = { cookie: true, enabled: false };
    await withApp({ database: app.database, users: User, options }, async ({ nest }) =>
      expect(await nest.get(PasskeyCeremonies).logout(exchange({ cookie }))).toBe(false),
    );
    bodyOf(await app.get('/me', { cookie }));
  });
});

describe("the module's choices", () => {
  const options = {
    userVerification: 'required',
    residentKey: 'required',
    hints: ['hybrid'],
    algorithms: [-8],
  };

  it('hold on its routes, where no client can relax them, but a call of the app can', () =>
    withApp({ engine: SQLITE, users: User, options }, async (app) => {
      const person = await app.enrol({ algorithm: 'EdDSA' });
      const weak = await app.sign(
        person,
        { userVerified: false },
        { user_verification: 'discouraged' },
      );
      expectRefusal(await app.post('login', weak), 401, 'user_not_verified');
      const demanded = { userVerification: 'required', hints: ['hybrid'] };
      expect((await app.get('/me', { token: person.jwt })).body.options).toMatchObject(demanded);
      const start = (choices) => app.nest.get(PasskeyCeremonies).startAuthentication(choices);
      expect(await start({ userVerification: undefined })).toMatchObject(demanded);
      expect((await start({ userVerification: 'discouraged' })).userVerification).toBe(
        'discouraged',
      );
    }));

  it('allow no ceremony while it is disabled', () =>
    withApp({ engine: SQLITE, users: User, options: { enabled: false } }, (app) =>
      refused(app.nest.get(PasskeyCeremonies).startAuthentication(), 'unauthenticated'),
    ));
});
