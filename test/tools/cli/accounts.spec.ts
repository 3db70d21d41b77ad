import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { tokenIn, useAccountApp } from '../../support/accounts.js';
import { bodyOf, newDevice } from '../../support/client.js';
import { describeOn, describeOnEachStorage, POSTGRES, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';
import { cliFor } from './run-cli.js';

const useUsers = (engine) =>
  useAccountApp({ engine, users: User, options: { stepUpToManage: false } });

describeOnEachStorage('the commands for one account', (engine) => {
  const app = useUsers(engine);
  const cli = cliFor(app);
  const passkeysOf = ({ id }) => app.nest.get(PasskeyService).list(id);

  it('show lists the passkeys, the sessions and the codes left, by email or by id', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    bodyOf(await app.post('recovery-codes', {}, { token }));

    const { code, json } = await cli('show', ` ${person.email.toUpperCase()} `, '--json');
    expect(code).toBe(0);
    expect(json).toMatchObject({
      user: { id: String(person.id), email: person.email, exists: true },
      passkeys: [{ id: person.passkey.id, enabled: true, lastUsedAt: expect.any(String) }],
      sessions: [{ passkeyId: person.passkey.id, ip: '127.0.0.1' }],
      recoveryCodesLeft: 10,
    });
    expect(JSON.stringify(json)).not.toMatch(/stamp|hash|publicKey/i);
    const { stdout } = await cli('show', person.id);
    expect(stdout).toMatch(new RegExp(`^${person.passkey.id} +enabled .* acme.example`, 'm'));
    expect(stdout).toMatch(/^login .* 127\.0\.0\.1/m);
    expect(stdout).toContain('Recovery codes left: 10');
  });

  it('lock-down ends the ways in, and link then lets the owner add a passkey', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    const { json } = await cli('lock-down', person.email, '--yes', '--json');
    expect(json.disabledPasskeys).toBe(1);
    expect((await app.get('/me', { token })).status).toBe(401);

    const { stdout } = await cli('link', person.email);
    expect(stdout).toMatch(/^https:\/\/acme\.example\/enroll#token=\S+\n$/);
    const as = { token: tokenIn({ link: stdout.trim() }) };
    await app.register({ device: newDevice() }, undefined, as);
    expect(await passkeysOf(person)).toMatchObject([{ enabled: false }, { enabled: true }]);
  });

  it("erase deletes one user's passkeys", async () => {
    const [person, other] = [await app.enrol(), await app.enrol()];
    expect((await cli('erase', person.email, '-y', '--json')).json.deletedPasskeys).toBe(1);
    expect(await passkeysOf(person)).toEqual([]);
    expect(await passkeysOf(other)).toHaveLength(1);
  });

  it.each(['softDelete', 'delete'])('erase takes the id of a user after %s', async (method) => {
    const person = await app.enrol();
    await app.takeMails();
    await app.dataSource.getRepository(User)[method](person.id);
    expect((await cli('link', person.id)).code).toBe(3);
    const { code, json } = await cli('erase', person.id, '--yes', '--json');
    expect({ code, exists: json.user.exists }).toEqual({ code: 0, exists: false });
    expect(await passkeysOf(person)).toEqual([]);
  });

  it('erase leaves a user alone whose id only the database takes for the argument', async () => {
    const person = await app.enrol();
    bodyOf(await app.post('recovery-codes', {}, { token: await app.login(person) }));
    for (const id of [`0${person.id}`, `${person.id}abc`]) await cli('erase', id, '--yes');
    expect(await passkeysOf(person)).toHaveLength(1);
    expect(await app.nest.get(PasskeyAccountService).countRecoveryCodes(person)).toBe(10);
  });

  it("refuses an argument that is one user's id and another's email", async () => {
    const person = await app.enrol();
    const other = await app.enrol(undefined, { email: String(person.id) });
    const before = await app.rows();
    const { code, json } = await cli('erase', person.id, '--yes', '--json');
    expect({ code, error: json.error.code }).toEqual({ code: 4, error: 'several_users' });
    expect(json.error.message).toContain(`user ${other.id}`);
    expect(await app.rows()).toEqual(before);
    expect((await cli('show', person.id, '--id', '--json')).json.user.email).toBe(person.email);
  });

  it.each(['show', 'link', 'lock-down', 'erase'])('%s refuses an unknown email', async (name) => {
    expect(await cli(name, 'nobody@acme.example')).toMatchObject({
      code: 3,
      stdout: '',
      stderr: expect.stringContaining('No user has the email or id "nobody@acme.example".'),
    });
  });
});

describeOn(POSTGRES, 'erase', (engine) => {
  const app = useUsers(engine);

  it('says that no user can have had text as a numeric id', async () => {
    expect((await cliFor(app)('erase', 'text', '--yes')).code).toBe(3);
  });
});

describeOn(SQLITE, 'the command line', (engine) => {
  const app = useUsers(engine);
  const cli = cliFor(app);

  it('refuses an email that two users have in different letter case', async () => {
    await app.signUp({ email: 'twice@acme.example' });
    await app.signUp({ email: 'Twice@acme.example' });
    expect((await cli('lock-down', 'twice@acme.example', '--yes')).code).toBe(4);
  });

  describe.each(['lock-down', 'erase'])('%s', (name) => {
    it.each([undefined, '', '\n', 'no\n', 'yesterday\n'])(
      'changes nothing after the answer %j',
      async (answer) => {
        const person = await app.enrol();
        const before = await app.rows();
        const { code, stderr } = await cliFor(app, {}, { answer })(name, person.id);
        expect(code).toBe(5);
        expect(stderr).toContain(answer === undefined ? 'Add --yes' : person.email);
        expect(await app.rows()).toEqual(before);
      },
    );

    it('goes on after a yes', async () => {
      const person = await app.enrol();
      expect((await cliFor(app, {}, { answer: ' Yes \n' })(name, person.id)).code).toBe(0);
      expect((await app.stored(person.passkey))?.enabled).toBeFalsy();
    });
  });

  it("keeps users' text from controlling the terminal", async () => {
    const text = 'a\x1b[2J\x9b1m\u202e\u2028\r\n\x07\x7fz';
    const person = await app.enrol(undefined, { name: text, email: `${text}@acme.example` });
    await app.dataSource.getRepository('Passkey').update(person.passkey.id, { label: text });
    const outputs = [
      await cli('show', person.id),
      await cli('show', `${text}?`),
      await cliFor(app, {}, { answer: 'n\n' })('erase', person.id),
      await cli('show', person.id, '--json'),
    ];
    for (const { stdout, stderr } of outputs) {
      expect(stdout + stderr).toContain('a\\u001b[2J\\u009b1m\\u202e\\u2028');
      expect(stdout + stderr).toMatch(/^[ -~\n]*$/);
    }
    expect(outputs[0].stdout).not.toMatch(/^\\u0007/m);
    expect(outputs[3].json.passkeys[0].label).toBe(text);
  });

  it('link --mail sends the link, and does not print it', async () => {
    const person = await app.signUp();
    await app.takeMails();
    const { code, stdout } = await cli('link', person.id, '--mail', '--minutes', 120, '--json');
    expect(code).toBe(0);
    expect(stdout).not.toContain('token');
    expect(new Date(JSON.parse(stdout).expiresAt) - Date.now()).toBeGreaterThan(119 * 60_000);
    expect(app.mails).toMatchObject([{ to: person.email, kind: 'invitation' }]);
    await app.register(person, undefined, { token: tokenIn(app.mails[0]) });
  });

  it('link --mail fails if the mailer does', async () => {
    const mailer = { send: () => Promise.reject(new Error('The mailbox is full.')) };
    const { id } = await app.signUp();
    expect(await cliFor(app, { mailer })('link', id, '--mail')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('The mailbox is full.'),
    });
  });

  it('show says what the app does not keep here', async () => {
    class Sessions {
      issue() {}
      verify() {}
    }
    const options = { recovery: false, sessionRoutes: false, sessions: Sessions };
    const { json } = await cliFor(app, options)('show', (await app.signUp()).id, '--json');
    expect(json).toMatchObject({ passkeys: [], sessions: null, recoveryCodesLeft: null });
  });

  it.each([
    [[], 'A command is missing'],
    [['shwo'], '"shwo" is not a command'],
    [['show'], 'nestjs-passkey show <user>'],
    [['erase', 1, 2], 'nestjs-passkey erase <user>'],
    [['erase', 1, '--yes', '--dry-run'], 'erase has no option --dry-run'],
    [['erase', 1, '--yes', '--realm', ''], '--realm is empty'],
    [['stats', '--fast'], "Unknown option '--fast'"],
    [['stats', '--realm', 'admins'], 'The app lacks the realm "admins"'],
    [['link', 1, '--minutes', '1.5'], '--minutes must be a whole number'],
    [['link', 1, '--rp-id', 'not a domain'], '--rp-id must name one site'],
  ])('refuses the arguments %j', async (argv, message) => {
    expect(await cli(...argv)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});
