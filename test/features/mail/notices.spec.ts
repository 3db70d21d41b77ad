import { PasskeyService } from 'nestjs-passkey';
import { useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf, Client, newDevice } from '../../support/client.js';
import { advanceClock, setClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const withOptions = (options, work?) =>
  withAccountApp({ users: User, engine: SQLITE, options }, work);
const kindsIn = async (app) => (await app.takeMails()).map(({ kind }) => kind).sort();
const ONE_PASSWORD = 'bada5566-a7aa-401f-bd96-45619a55120d';
const WITH_PAGES = { pages: true, cookie: true };

describe('the text of a notice', () => {
  it('names the provider and the time, and links to the step that locks the account down', () =>
    withOptions(WITH_PAGES, async (app) => {
      setClock('2027-03-04T15:06:00Z');
      await app.enrol({ aaguid: ONE_PASSWORD });
      const [mail] = await app.takeMails();
      const url = 'https://acme.example/api/passkeys/ui/manage#lock-down';
      expect(mail.text).toMatch(
        /Passkey provider: 1Password\nTime: March 4, 2027 at 3:06\sPM UTC\n/,
      );
      expect(mail.text).toContain(`“Something looks wrong?” on this page:\n${url}\n`);
      expect(mail.html).toContain(`<a href="${url}"`);
      expect(mail).not.toHaveProperty('link');
    }));

  it.each([{}, { ...WITH_PAGES, omitRoutes: ['POST /lock-down'] }])(
    'has no paragraph about that step with %j',
    (options) =>
      withOptions(options, async (app) => {
        await app.enrol();
        const [{ text, html }] = await app.takeMails();
        expect(text).toMatch(
          /provider: unknown\n[^]*replace your recovery codes[^]*contact us\.\n$/,
        );
        expect(html).not.toContain('<a ');
      }),
  );

  it("links to the request's site, and to none for a call of the app", () => {
    const relyingParty = ({ hostname }) => ({ origins: [`https://${hostname}`] });
    return withOptions({ ...WITH_PAGES, relyingParty }, async (app) => {
      const person = await app.signUp();
      await new Client(app.url, undefined, { host: 'zeta.example' }).register(person);
      expect((await app.takeMails())[0].text).toContain('https://zeta.example/api/passkeys/ui/');
      await app.nest.get(PasskeyService).removeAll(person.id);
      expect((await app.takeMails())[0].text).not.toContain('https://');
    });
  });

  it('holds no name and no label, and nor does any other mail', () =>
    withOptions({}, async (app) => {
      const mails = [];
      app.mails.push = (mail) => (mails.push(mail), Array.prototype.push.call(app.mails, mail));
      const [person, passkeys] = [
        await app.signUp({ name: 'TYPED' }),
        app.nest.get(PasskeyService),
      ];
      const { passkey } = bodyOf(
        await (
          await app.prepare(person.jwt, { device: person.device })
        )({ label: 'TYPED' }),
      );
      await passkeys.disable(person.id, passkey);
      await passkeys.enable(person.id, passkey);
      await app.newCodes(person);
      bodyOf(await app.post('lock-down', {}, { token: await app.login(person) }), 204);
      await app.mailsFor('signup', { email: person.email });
      await app.redeem(await app.recoveryToken(person), { label: 'TYPED' });
      await passkeys.remove(person.id, passkey);
      await app.takeMails();
      expect(new Set(mails.map(({ kind }) => kind)).size).toBe(8);
      expect(JSON.stringify(mails)).not.toContain('TYPED');
    }));
});

describe('the limit on notices', () => {
  const app = useAccountApp({ users: User, engine: SQLITE, options: { signUp: false } });

  it('is three of each kind, and refuses no change', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    const add = () => app.register({ device: newDevice() }, {}, { token });
    for (let added = 0; added < 4; added++) await add();
    expect(await app.takeMails()).toMatchObject(
      Array(3).fill({ to: person.email, subject: 'A passkey was added to your Acme account' }),
    );
    expect(await app.nest.get(PasskeyService).removeAll(person.id)).toBe(5);
    expect(await kindsIn(app)).toEqual(Array(3).fill('passkey_removed'));
    advanceClock(451_000);
    await app.register({ ...person, device: newDevice() });
    expect(await kindsIn(app)).toEqual(['passkey_added']);
  });

  it('is shared by addresses that differ by a tag, but never holds back the first mail without one', async () => {
    for (const tag of [1, 2, 3, 4, 5]) await app.enrol({}, { email: `V+${tag}@acme.example` });
    expect(await app.takeMails()).toHaveLength(3);
    const person = await app.enrol({}, { email: 'v@acme.example' });
    await app.register({ device: newDevice() }, {}, { token: await app.login(person) });
    expect(await app.takeMails()).toMatchObject([{ to: 'v@acme.example' }]);
  });
});

describe('notices', () => {
  const app = useAccountApp({
    users: User,
    engine: SQLITE,
    options: { isActive: ({ name }) => name !== 'Banned' },
  });

  it('go out when a passkey is enabled again', async () => {
    const [person, other] = [await app.enrol(), { device: newDevice() }];
    const token = await app.login(person);
    const { id } = await app.register(other, {}, { token });
    await app.takeMails();
    for (const enabled of [false, true])
      bodyOf(await app.send('PATCH', String(id), { enabled }, { token }));
    expect(await kindsIn(app)).toEqual(['passkey_enabled']);
  });

  it('go out when codes are made, and once when the account is recovered', async () => {
    const person = await app.enrol();
    await app.redeem(await app.tokenForCode(person, (await app.newCodes(person))[0]));
    expect(await kindsIn(app)).toEqual([
      'account_recovered',
      'passkey_added',
      'recovery_codes_created',
    ]);
  });

  it.each([
    [false, ['passkey_cloned']],
    [true, []],
  ])('go out for a clone only if it is disabled (synced: %s)', async (backupEligible, kinds) => {
    const person = await app.enrol({ backupEligible });
    await app.login(person, { backupEligible, counter: 5 });
    await app.takeMails();
    advanceClock(1000);
    await app.post('login', await app.sign(person, { backupEligible, counter: 2 }));
    expect(await kindsIn(app)).toEqual(kinds);
  });

  it('do not go out for a change that is rolled back, nor to an inactive user', async () => {
    const [person, passkeys] = [await app.enrol(), app.nest.get(PasskeyService)];
    await app.takeMails();
    const undone = app.dataSource.transaction(async (manager) => {
      await passkeys.using(manager).removeAll(person.id);
      throw new Error('undone');
    });
    await expect(undone).rejects.toThrow('undone');
    expect(await kindsIn(app)).toEqual([]);
    await app.dataSource.getRepository(User).update(person.id, { name: 'Banned' });
    await passkeys.removeAll(person.id);
    expect(await kindsIn(app)).toEqual([]);
  });

  it('are all that a mailer alone sends', () =>
    withOptions({ signUp: false, recovery: false, enrollUrl: undefined }, async (alone) => {
      const { email } = await alone.enrol();
      for (const route of ['signup', 'recover']) bodyOf(await alone.post(route, { email }), 404);
      expect(await kindsIn(alone)).toEqual(['passkey_added']);
    }));
});
