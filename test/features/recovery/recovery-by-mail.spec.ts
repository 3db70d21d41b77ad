import { PasskeyService } from 'nestjs-passkey';
import { LinkNumbers } from '../../../src/core/passkeys/ways-in/link-numbers.js';
import { PasskeyStorage } from '../../../src/storage/passkey-storage.js';
import { Pruner } from '../../../src/storage/pruner.js';
import {
  adjustablePolicy,
  gate,
  newEmail,
  outcomesOf,
  tokenIn,
  useAccountApp,
  withAccountApp,
} from '../../support/accounts.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice, using } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import {
  describeOn,
  describeOnAllPairs,
  MYSQL,
  POSTGRES,
  SQLITE,
} from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const ALL_TABLES = ['credentials', 'tokens', 'nonces', 'recovery_codes'];
const tryToken = (app, token) => app.post('register/options', {}, { token });

describeOnAllPairs('recovery by mail', (engine) => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  let beforeIsActive;
  const isActive = async ({ name }) => (await beforeIsActive?.(), name !== 'Banned');
  const app = useAccountApp({
    users: User,
    engine,
    options: { policies: [AdjustablePolicy], maxPasskeys: 2, isActive },
  });
  const enabledIdsOf = async ({ id }) =>
    (await app.nest.get(PasskeyService).list(id))
      .filter(({ enabled }) => enabled)
      .map(({ id }) => id);

  it('answers alike for any email, and mails only the stored address of an active user', async () => {
    await app.signUp({ email: 'İpek.Stored@Acme.example' });
    const banned = await app.signUp({ name: 'Banned' });
    const answers = [];
    for (const email of [' İPEK.stored@acme.EXAMPLE', banned.email, newEmail()]) {
      const { status, body, headers } = await app.post('recover', { email });
      answers.push({ status, body, headers: { ...headers, date: 0 } });
    }
    expect(answers).toEqual(Array(3).fill({ status: 202, body: {}, headers: answers[0].headers }));
    expect(await app.takeMails()).toMatchObject([
      { kind: 'recovery', to: 'İpek.Stored@Acme.example' },
    ]);
    expect(await app.mailsFor('signup', { email: banned.email })).toEqual([]);
  });

  it('sends nothing for an address that only the database takes for the same', async () => {
    await app.signUp({ email: 'rene@acme.example' });
    expect(await app.mailsFor('recover', { email: 'rené@acme.example' })).toEqual([]);
  });

  it('changes nothing until the new passkey is stored, however often the link is opened', async () => {
    const person = await app.enrol();
    await app.newCodes(person);
    const before = await app.rows(ALL_TABLES);
    const token = await app.recoveryToken(person);
    for (let opened = 0; opened < 2; opened++) bodyOf(await tryToken(app, token));
    expect(await app.rows(ALL_TABLES)).toEqual(before);

    rules.registration = () => false;
    await app.refuses(await app.prepare(token), 403, 'policy_refused', { spends: true });
    rules.registration = undefined;
    await app.refuses(
      await app.prepare(token, { settings: using(person.passkey) }),
      409,
      'credential_exists',
      { spends: true },
    );
    await app.redeem(token);
  });

  it('ends all sessions, proofs, codes, other passkeys and earlier tokens', async () => {
    const [person, heard] = [
      await app.enrol(),
      app.listenTo('recovery_requested', 'disabled', 'recovered'),
    ];
    const [code] = await app.newCodes(person);
    const [session, proof] = [await app.login(person), await app.prove(person)];
    const earlierTokens = [await app.recoveryToken(person), await app.tokenForCode(person, code)];
    const token = await app.recoveryToken(person);
    const recovered = await app.redeem(token, { login: true });

    expect([await app.statusOf(session), await app.statusOf(recovered.token)]).toEqual([401, 200]);
    bodyOf(await app.get('/me', { token: person.jwt, proof }), 403);
    expectRefusal(await app.post('login', await app.sign(person)), 401, 'passkey_disabled');
    expectRefusal(
      await app.post('recover/code', { email: person.email, code }),
      401,
      'recovery_code_invalid',
    );
    for (const ended of [...earlierTokens, token])
      expectRefusal(await tryToken(app, ended), 401, 'unauthenticated');
    expect(heard.slice(1)).toMatchObject([
      ['recovery_requested', { userId: String(person.id), ip: '127.0.0.1' }],
      ['disabled', { passkey: { id: person.passkey.id } }],
      ['recovered', { method: 'email', passkey: { id: recovered.passkey.id } }],
    ]);
  });

  it('ends an earlier token from createEnrollment, while a later one ends nothing itself', async () => {
    const person = await app.enrol();
    const invite = () => app.nest.get(PasskeyService).createEnrollment(person.id);
    const earlier = await invite();
    const { token } = await app.redeem(await app.recoveryToken(person), { login: true });
    expectRefusal(
      await app.post('register/options', {}, { token: earlier }),
      401,
      'unauthenticated',
    );
    await app.redeem(await invite());
    expect([await app.statusOf(token), (await enabledIdsOf(person)).length]).toEqual([200, 2]);
  });

  it('works again and again, on the same device, and with a full list of passkeys', async () => {
    const person = await app.enrol();
    await app.register({ device: newDevice() }, {}, { token: await app.login(person) });
    for (let recoveries = 0; recoveries < 7; recoveries++) {
      const token = await app.recoveryToken(person);
      expect(bodyOf(await tryToken(app, token)).excludeCredentials).toEqual([]);
      const { passkey } = await app.redeem(token, { device: person.device });
      expect(await enabledIdsOf(person)).toEqual([passkey.id]);
    }
  });

  it('refuses a link that has expired, or whose user has a new email, is banned or is gone', async () => {
    const users = app.dataSource.getRepository(User);
    for (const [change, status, code] of [
      [({ id }) => users.update(id, { email: newEmail() }), 401, 'unauthenticated'],
      [({ id }) => users.update(id, { name: 'Banned' }), 403, 'user_inactive'],
      [({ id }) => users.delete(id), 401, 'unauthenticated'],
      [() => advanceClock(900_000), 401, 'unauthenticated'],
    ]) {
      const person = await app.enrol();
      const token = await app.recoveryToken(person);
      await change(person);
      expectRefusal(await tryToken(app, token), status, code);
    }
  });

  it('keeps an earlier link dead when expired rows are pruned', async () => {
    const person = await app.enrol();
    const earlier = await app.recoveryToken(person);
    await app.redeem(await app.recoveryToken(person));
    advanceClock(800_000);
    await app.nest.get(Pruner).prune();
    expectRefusal(await tryToken(app, earlier), 401, 'unauthenticated');
  });

  it('lets one of two links win', async () => {
    const person = await app.enrol();
    const sends = [
      await app.prepare(await app.recoveryToken(person)),
      await app.prepare(await app.recoveryToken(person)),
    ];
    expect(await outcomesOf(sends)).toEqual(['200', 'unauthenticated']);
    expect(await enabledIdsOf(person)).toHaveLength(1);
  });

  describe("and an intruder's request that was let in just before it", () => {
    /** Holds the request at `isActive`, just after its token was checked, while the owner recovers. */
    async function sendAcrossRecovery(person, send) {
      const recover = await app.prepare(await app.recoveryToken(person));
      const { reached, open, wait } = gate();
      beforeIsActive = () => ((beforeIsActive = undefined), wait());
      const answer = send();
      await reached;
      const { passkey } = bodyOf(await recover());
      open();
      expectRefusal(await answer, 401, 'unauthenticated');
      expect(await enabledIdsOf(person)).toEqual([passkey.id]);
    }

    it('adds no passkey', async () => {
      const person = await app.enrol();
      await sendAcrossRecovery(person, await app.prepare(await app.login(person)));
    });

    it('enables no passkey', async () => {
      const person = await app.enrol();
      const token = await app.login(person);
      await sendAcrossRecovery(person, () =>
        app.send('PATCH', String(person.passkey.id), { enabled: true }, { token }),
      );
    });

    it('makes no codes', async () => {
      const person = await app.enrol();
      const token = await app.login(person);
      await sendAcrossRecovery(person, () => app.post('recovery-codes', {}, { token }));
    });

    it('adds no passkey with only the password of a user who had none', async () => {
      const person = await app.signUp();
      const [intrude, recover] = [
        await app.prepare(person.jwt),
        await app.prepare(await app.recoveryToken(person)),
      ];
      const { reached, open, wait } = gate();
      rules.registration = () => ((rules.registration = undefined), wait());
      const answer = intrude();
      await reached;
      const { passkey } = bodyOf(await recover());
      open();
      expectRefusal(await answer, 401, 'unauthenticated');
      expect(await enabledIdsOf(person)).toEqual([passkey.id]);
    });
  });
});

for (const engine of [SQLITE, POSTGRES])
  describeOn(engine, 'recovery of two accounts whose emails differ only in letter case', () => {
    it('mails each its own link', () =>
      withAccountApp({ users: User, engine }, async (app) => {
        await app.signUp({ email: 'twin@acme.example' });
        await app.signUp({ email: 'Twin@acme.example' });
        const mails = await app.mailsFor('recover', { email: 'TWIN@acme.example' });
        expect(mails.map(({ to }) => to).sort()).toEqual([
          'Twin@acme.example',
          'twin@acme.example',
        ]);
        for (const mail of mails)
          expect((await app.redeem(tokenIn(mail), { login: true })).user.email).toBe(mail.to);
      }));
  });

describe('with one kind of recovery, and no sign-up,', () => {
  const { rules, AdjustablePolicy } = adjustablePolicy();

  it.each([
    ['email', (app, person) => app.recoveryToken(person)],
    ['codes', async (app, person) => app.tokenForCode(person, (await app.newCodes(person))[0])],
  ])("a recovery by %s stops an intruder's registration that is in flight", (kind, tokenFor) => {
    const options = { signUp: false, recovery: { [kind]: true }, policies: [AdjustablePolicy] };
    return withAccountApp({ users: User, engine: SQLITE, options }, async (app) => {
      const person = await app.enrol();
      const recover = await app.prepare(await tokenFor(app, person));
      const intrude = await app.prepare(await app.login(person));
      rules.registration = async () => {
        rules.registration = undefined;
        bodyOf(await recover());
      };
      expectRefusal(await intrude(), 401, 'unauthenticated');
      expect(await app.nest.get(PasskeyService).list(person.id)).toHaveLength(2);
    });
  });
});

describe("the current number of an account's links", () => {
  it('is how often they were ended, and takes few queries to find', () =>
    withAccountApp({ users: User, engine: SQLITE }, async (app) => {
      const numbers = new LinkNumbers(app.nest.get(PasskeyStorage).nonces, 'recovery', '7');
      for (let number = 0; number < 100; number++) {
        const queries = await app.countStatements(async () =>
          expect(await numbers.current()).toBe(number),
        );
        expect(queries).toBeLessThanOrEqual(1 + 2 * Math.ceil(Math.log2(number + 1)));
        await numbers.endAll();
      }
    }));
});

describe('recovery by mail in cookie mode', () => {
  it('ends trusted devices', () =>
    withAccountApp({ users: User, engine: SQLITE, options: { cookie: true } }, async (app) => {
      const person = await app.enrol();
      const cookie = cookiesOf(
        await app.post('verify', { ...(await app.sign(person)), remember: true }),
      );
      bodyOf(await app.get('/me', { token: person.jwt, cookie }));
      await app.redeem(await app.recoveryToken(person));
      bodyOf(await app.get('/me', { token: person.jwt, cookie }), 403);
    }));
});

describeOn(MYSQL, 'a database outage at /recover and /signup', (engine) => {
  it('is a 500, and not the promise of a mail', () =>
    withAccountApp({ users: User, engine }, async (app) => {
      await app.dataSource.query('DROP TABLE passkey_nonces');
      for (const route of ['recover', 'signup'])
        bodyOf(await app.post(route, { email: newEmail() }), 500);
    }));
});

describe('recovery by mail with several relying parties', () => {
  const relyingParty = ({ headers }) => ({ origins: [`https://${headers['x-site']}.example`] });
  const app = useAccountApp({ users: User, engine: SQLITE, options: { relyingParty } });
  const on = (site) => Object.assign(app, { headers: { 'x-site': site } });
  const enabledSitesOf = async (id) =>
    (await app.nest.get(PasskeyService).list(id))
      .filter(({ enabled }) => enabled)
      .map(({ rpId }) => rpId);

  it("spares only the other sites' passkeys that were added through a mail", async () => {
    const email = newEmail();
    const { user } = await on('signed-up').redeem(await app.signUpToken(email), { login: true });
    const { token: session } = await on('recovered').redeem(await app.recoveryToken({ email }), {
      login: true,
    });
    await on('enrolled').redeem(
      await app.nest.get(PasskeyService).createEnrollment(user.id, { rpId: 'enrolled.example' }),
    );
    await on('here').redeem(await app.recoveryToken({ email }));
    await on('here').redeem(await app.recoveryToken({ email }));
    expect(await enabledSitesOf(user.id)).toEqual([
      'signed-up.example',
      'recovered.example',
      'here.example',
    ]);
    expect(await on('recovered').statusOf(session)).toBe(401);
  });

  it('does not spare a passkey that was added through a mail to an earlier address', async () => {
    const { user } = await on('intruder').redeem(await app.signUpToken(), { login: true });
    const email = newEmail();
    await app.dataSource.getRepository(User).update(user.id, { email });
    await on('here').redeem(await app.recoveryToken({ email }));
    expect(await enabledSitesOf(user.id)).toEqual(['here.example']);
  });

  it('does not spare the passkey of a sign-up without a mailer', () =>
    withAccountApp(
      {
        users: User,
        database: app.database,
        options: { relyingParty, mailer: undefined, recovery: false },
      },
      async (unverified) => {
        unverified.headers = { 'x-site': 'intruder' };
        const email = newEmail();
        const { user } = await unverified.redeem(
          bodyOf(await unverified.post('signup', { email })).enrollment_token,
          { login: true },
        );
        await on('here').redeem(await app.recoveryToken({ email }));
        expect(await enabledSitesOf(user.id)).toEqual(['here.example']);
      },
    ));

  it("counts each site's mails apart, since a link for one is of no use at another", async () => {
    const { email } = await app.signUp();
    for (let mails = 0; mails < 3; mails++) await on('other').recoveryToken({ email });
    expect(await on('here').mailsFor('recover', { email })).toHaveLength(1);
  });

  it('takes a token only at the site that issued it', async () => {
    const tokens = [await on('here').signUpToken(), await app.recoveryToken(await app.signUp())];
    for (const token of tokens)
      expectRefusal(await tryToken(on('other'), token), 401, 'unauthenticated');
  });
});

it('keeps at most 100 passkeys beyond maxPasskeys, however often an account is recovered', () =>
  withAccountApp({ engine: SQLITE, users: User, options: { maxPasskeys: 2 } }, async (app) => {
    const person = await app.enrol();
    let newest = person;
    for (let count = 0; count < 103; count += 1) {
      const [code] = await app.newCodes(newest);
      newest = await app.redeem(await app.tokenForCode(person, code));
    }
    const ids = (await app.nest.get(PasskeyService).list(person.id)).map(({ id }) => id);
    expect([ids.length, ids.at(-1), ids.includes(person.passkey.id)]).toEqual([
      102,
      newest.passkey.id,
      false,
    ]);
  }));
