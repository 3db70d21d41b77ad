import { PasskeyCeremonies } from 'nestjs-passkey';
import {
  adjustablePolicy,
  newEmail,
  outcomesOf,
  tokenIn,
  useAccountApp,
  withAccountApp,
} from '../../support/accounts.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import {
  describeOn,
  describeOnEachDatabase,
  describeOnAllPairs,
  MYSQL,
  SQLITE,
} from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describeOnAllPairs('sign-up by mail', (engine) => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const app = useAccountApp({
    users: User,
    engine,
    options: { policies: [AdjustablePolicy], isActive: ({ name }) => name !== 'Banned' },
  });

  it('creates the user and their passkey at /register, and writes nothing before', async () => {
    const heard = app.listenTo('signed_up', 'registered');
    app.statements.length = 0;
    const [mail] = await app.mailsFor('signup', {
      email: ' \uFEFFZoe\u0308@ACME.example ',
      name: ' Zoë 🔑 ',
    });
    expect(mail).toMatchObject({ kind: 'sign_up', to: 'zoë@acme.example' });
    const token = tokenIn(mail);
    const options = bodyOf(await app.post('register/options', {}, { token }));
    expect(options.user).toMatchObject({ name: 'zoë@acme.example', displayName: 'Zoë 🔑' });
    expect(app.statements.filter((sql) => !/^\s*SELECT/.test(sql))).toEqual([]);

    const person = await app.redeem(token);
    expect(Object.keys(person)).toEqual(['passkey', 'device']);
    const [user] = await app.usersWith(mail.to);
    expect(user).toMatchObject({
      name: 'Zoë 🔑',
      passkeys: [{ id: person.passkey.id, userHandle: options.user.id }],
    });
    expect(bodyOf(await app.get('/me', { token: await app.login(person) })).id).toBe(user.id);
    expect(heard).toMatchObject([
      ['signed_up', { userId: String(user.id), emailVerified: true }],
      ['registered', {}],
    ]);
  });

  it('gives each sign-up a random user handle, and a token that reveals nothing', async () => {
    const tokens = [
      await app.signUpToken('same@acme.example'),
      await app.signUpToken('same@acme.example'),
    ];
    const handleOf = async (token) =>
      bodyOf(await app.post('register/options', {}, { token })).user.id;
    expect(await handleOf(tokens[0])).not.toBe(await handleOf(tokens[1]));
    expect(Buffer.from(tokens[0].slice(4), 'base64url').toString()).not.toContain('same');
  });

  it('answers a known email as it does a new one, and mails its stored address no token', async () => {
    const person = await app.signUp({ email: 'Known@Acme.example' });
    const answers = [
      await app.post('signup', { email: 'known@acme.example' }),
      await app.post('signup', { email: newEmail() }),
    ];
    const [known, unknown] = answers.map(({ status, body, headers }) => ({
      status,
      body,
      headers: { ...headers, date: 0 },
    }));
    expect(known).toEqual(unknown);
    const mails = (await app.takeMails()).filter(({ to }) => /known/i.test(to));
    expect(mails).toMatchObject([{ kind: 'account_exists', to: person.email }]);
    expect(JSON.stringify(mails)).not.toMatch(/pke_|link/);
  });

  it('gives nothing to an account that has taken the email since, even one without a passkey', async () => {
    const heard = app.listenTo('sign_up_failed');
    const email = newEmail();
    const token = await app.signUpToken(email);
    const register = await app.prepare(token, { login: true });
    await app.signUp({ email: email.toUpperCase() });
    expectRefusal(await app.post('register/options', {}, { token }), 409, 'account_exists');
    await app.refuses(register, 409, 'account_exists', { spends: true });
    expect(heard).toMatchObject([['sign_up_failed', { code: 'account_exists' }]]);
  });

  it('does not bring a soft-deleted user back', async () => {
    const email = newEmail();
    const register = await app.prepare(await app.signUpToken(email));
    const person = await app.signUp({ email });
    await app.dataSource.getRepository(User).softDelete(person.id);
    await app.refuses(register, 409, 'account_exists', { spends: true });
    expect(app.logs.join()).toContain('The cause may be a soft-deleted user');
  });

  it('lets one of three sign-ups for one email win', async () => {
    for (let round = 0; round < 4; round++) {
      const email = newEmail();
      const sends = [];
      for (const typed of [email, email.toUpperCase(), email])
        sends.push(await app.prepare(await app.signUpToken(typed)));
      expect(await outcomesOf(sends)).toEqual(['200', 'account_exists', 'account_exists']);
      expect(await app.usersWith(email)).toMatchObject([{ passkeys: [{}] }]);
    }
  });

  it('takes a token once, even after its user is deleted, and not after it has expired', async () => {
    const email = newEmail();
    const token = await app.signUpToken(email);
    const sends = [await app.prepare(token), await app.prepare(token)];
    expect(await outcomesOf(sends)).toEqual([
      '200',
      expect.stringMatching(/unauthenticated|account_exists/),
    ]);
    await app.dataSource.getRepository(User).delete({ email });
    expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');

    const late = await app.signUpToken();
    advanceClock(900_000);
    expectRefusal(await app.post('register/options', {}, { token: late }), 401, 'unauthenticated');
  });

  it("takes only its own token's challenge, and its token works nowhere else", async () => {
    const [mine, other] = [await app.signUpToken(), await app.signUpToken()];
    const credential = await app.create({ device: newDevice() }, {}, { token: other });
    await app.refuses(
      () => app.post('register', credential, { token: mine }),
      400,
      'challenge_invalid',
    );
    for (const path of ['/me', '', 'sessions'])
      expectRefusal(await app.get(path, { token: mine }), 401, 'unauthenticated');
    await expect(app.nest.get(PasskeyCeremonies).startEnrollment(mine)).rejects.toMatchObject({
      code: 'unauthenticated',
    });
  });

  it('leaves no user behind if a policy refuses or fails, and the token still works', async () => {
    const email = newEmail();
    const token = await app.signUpToken(email);
    rules.registration = ({ user }) => ({ refuse: `Not user ${user.email}` });
    const { body } = await app.refuses(await app.prepare(token), 403, 'policy_refused', {
      spends: true,
    });
    expect(body.message).toBe(`Not user ${email}`);
    rules.registration = () => Promise.reject(new Error('down'));
    bodyOf(await (await app.prepare(token))(), 500);
    expect(await app.usersWith(email)).toEqual([]);
    rules.registration = () => ({ label: 'First' });
    expect((await app.redeem(token)).passkey.label).toBe('First');
  });

  it('leaves no user behind if their passkey is already registered, or they would be inactive', async () => {
    const email = newEmail();
    const credentialId = Buffer.from((await app.enrol()).passkey.credential_id, 'base64url');
    expectRefusal(
      await (
        await app.prepare(await app.signUpToken(email), { settings: { credentialId } })
      )(),
      409,
      'credential_exists',
    );
    expectRefusal(
      await (
        await app.prepare(await app.signUpToken(email, 'Banned'))
      )(),
      403,
      'user_inactive',
    );
    expect(await app.usersWith(email)).toEqual([]);
  });

  it('finishes more sign-ups at once than there are connections, with a policy that needs one', async () => {
    const emails = Array.from({ length: 15 }, newEmail);
    for (const email of emails) await app.post('signup', { email });
    const sends = await Promise.all(
      (await app.takeMails()).map((mail) => app.prepare(tokenIn(mail))),
    );
    rules.registration = async () => void (await app.dataSource.query('SELECT 1'));
    expect(await outcomesOf(sends)).toEqual(Array(15).fill('200'));
  });
});

describeOnEachDatabase('the sign-up of a soft-deleted user', (engine) => {
  it('is refused before the device makes a passkey', () =>
    withAccountApp({ users: User, engine }, async (app) => {
      const { id, email } = await app.signUp();
      await app.dataSource.getRepository(User).softDelete(id);
      const token = await app.signUpToken(email);
      expectRefusal(await app.post('register/options', {}, { token }), 409, 'account_exists');
    }));
});

describe('the body of /signup', () => {
  const app = useAccountApp({ users: User, engine: SQLITE });

  it.each([
    'a@acme.example, b@evil.example',
    'a@acme.example\r\nBcc: b@evil.example',
    '"a@acme.example"@evil.example',
    'A <a@acme.example>',
    'a\u200B@acme.example',
    'a\ud800@acme.example',
    'a@acme',
    'a@äcme.example',
    `${'a'.repeat(300)}@acme.example`,
    ['a@acme.example'],
    '',
  ])('is refused with the email %j, and no mail is sent', async (email) => {
    const { body } = await app.refuses(
      () => app.post('signup', { email }),
      400,
      'validation_failed',
    );
    expect([Object.keys(body.errors), await app.takeMails()]).toEqual([['email'], []]);
  });

  it('is refused with a name of several lines', async () => {
    expectRefusal(
      await app.post('signup', { email: newEmail(), name: 'a\nb' }),
      400,
      'validation_failed',
    );
  });

  it('sets no other column of the user', async () => {
    const email = newEmail();
    const [mail] = await app.mailsFor('signup', { email, id: 4711, deletedAt: '2020-01-01' });
    await app.redeem(tokenIn(mail), { email: 'other@acme.example' });
    expect((await app.usersWith(email))[0].id).not.toBe(4711);
    expect(await app.usersWith(email)).toMatchObject([{ name: '', deletedAt: null }]);
  });
});

describeOn(MYSQL, 'sign-up with a name that a latin1 column cannot hold', (engine) => {
  it('is refused with the cause', () =>
    withAccountApp(
      { users: User, engine, createWith: { mysql: 'CHARACTER SET latin1' } },
      async (app) => {
        const register = await app.prepare(await app.signUpToken(newEmail(), '🔑'));
        expect(
          (await app.refuses(register, 400, 'validation_failed', { spends: true })).body.message,
        ).toContain('cannot store');
      },
    ));
});

describe('sign-up with an email that the database changes', () => {
  it('is refused, since recovery mails would go to another address', () =>
    withAccountApp({ users: User, engine: SQLITE }, async (app) => {
      const { tableName } = app.dataSource.getMetadata(User);
      await app.dataSource.query(`CREATE TRIGGER shorten AFTER INSERT ON "${tableName}" BEGIN
        UPDATE "${tableName}" SET email = substr(email, 1, 12) WHERE id = NEW.id; END`);
      const register = await app.prepare(await app.signUpToken('ab@acme.example'));
      await app.refuses(register, 400, 'validation_failed', { spends: true });
      expect(await app.dataSource.getRepository(User).count()).toBe(0);
    }));
});

describeOnEachDatabase('sign-up without a mailer', (engine) => {
  const app = useAccountApp({
    users: User,
    engine,
    options: { mailer: undefined, recovery: false },
  });

  it('says at start-up that emails are not verified', () => {
    expect(app.logs.join()).toContain('emails are not verified');
  });

  it('gives the token directly, or says that the email is taken', async () => {
    const [email, heard] = [newEmail(), app.listenTo('signed_up')];
    const { enrollment_token } = bodyOf(await app.post('signup', { email }));
    expect(await app.usersWith(email)).toEqual([]);
    const { token } = await app.redeem(enrollment_token, { login: true });
    expect(await app.statusOf(token)).toBe(200);
    expect(heard).toMatchObject([['signed_up', { emailVerified: false }]]);
    await app.refuses(
      () => app.post('signup', { email: email.toUpperCase() }),
      409,
      'account_exists',
    );
  });

  it("gives a second attempt the first one's user handle, but only for the same email", async () => {
    const attempt = async (body) => {
      const { enrollment_token: token } = bodyOf(await app.post('signup', body));
      const { user } = bodyOf(await app.post('register/options', {}, { token }));
      return { token, handle: user.id };
    };
    const email = newEmail();
    const first = await attempt({ email });
    const handles = [
      await attempt({ email: email.toUpperCase(), earlier_token: first.token }),
      await attempt({ email: newEmail(), earlier_token: first.token }),
      await attempt({ email, earlier_token: 'pke_nonsense' }),
      await attempt({ email }),
    ].map(({ handle }) => handle === first.handle);
    expect(handles).toEqual([true, false, false, false]);
  });

  it('gives a user handle that a passkey has to nobody else', async () => {
    const email = newEmail();
    const { enrollment_token: used } = bodyOf(await app.post('signup', { email }));
    await app.redeem(used);
    const [user] = await app.usersWith(email);
    await app.dataSource.getRepository(User).update(user.id, { email: newEmail() });
    const { enrollment_token: token } = bodyOf(
      await app.post('signup', { email, earlier_token: used }),
    );
    const options = bodyOf(await app.post('register/options', {}, { token }));
    expect(options.user.id).not.toBe(user.passkeys[0].userHandle);
  });

  it('takes no sign-up token once the option is off', async () => {
    const { enrollment_token: token } = bodyOf(await app.post('signup', { email: newEmail() }));
    await withAccountApp(
      { users: User, database: app.database, options: { signUp: false } },
      async (off) => {
        expectRefusal(await off.post('register/options', {}, { token }), 401, 'unauthenticated');
      },
    );
  });
});
