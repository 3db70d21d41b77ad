import { randomBytes } from 'node:crypto';
import { PasskeyEvents, PasskeyService, WebAuthnService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice, ORIGIN } from '../../support/client.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const SYNCED = { backupEligible: true, backedUp: true };

/** Collects the clone events of an app. */
function cloneEventsOf(app) {
  const events = [];
  app.nest.get(PasskeyEvents).on('passkey.clone_suspected', (event) => events.push(event));
  return events;
}

describeOnAllPairs('a counter that does not rise', (engine) => {
  const app = useApp({ engine, users: User });
  const withOnClone = (onClone, work) =>
    withApp({ database: app.database, users: User, options: { onClone } }, work);
  const tryLogin = async (person, settings, on = app) =>
    on.post('login', await on.sign(person, settings));

  it('is accepted and reported for a synced passkey, whose copies count apart', async () => {
    const [person, events] = [await app.enrol(SYNCED), cloneEventsOf(app)];
    for (const counter of [5, 0, 6, 2])
      bodyOf(await app.get('/me', { token: await app.login(person, { ...SYNCED, counter }) }));
    expect(events).toMatchObject([
      { storedCounter: 5, counter: 0, action: 'report', passkey: { enabled: true } },
      { storedCounter: 6, counter: 2, action: 'report', passkey: { enabled: true } },
    ]);
    expect(await app.stored(person.passkey)).toMatchObject({ counter: 6, enabled: true });
  });

  it('still records the use of a synced passkey, and its challenge stays single-use', async () => {
    const person = await app.enrol({ ...SYNCED, counter: 9 });
    const assertion = await app.sign(person, { backupEligible: true, counter: 1 });
    bodyOf(await app.post('login', assertion));
    expect(await app.stored(person.passkey)).toMatchObject({
      backedUp: false,
      lastUsedAt: expect.any(Date),
    });
    const events = cloneEventsOf(app);
    await app.refuses(() => app.post('login', assertion), 401, 'challenge_used');
    expect(events).toEqual([]);
  });

  it('lets in all parallel logins of a synced passkey, and keeps the highest', async () => {
    const person = await app.enrol(SYNCED);
    const assertions = await Promise.all(
      [7, 3, 10, 0, 10, 1, 8, 2].map((counter) => app.sign(person, { ...SYNCED, counter })),
    );
    const answers = await Promise.all(assertions.map((body) => app.post('login', body)));
    expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(200));
    expect((await app.stored(person.passkey)).counter).toBe(10);
  });

  it('disables a security key that claims to be synced only after its registration', async () => {
    const person = await app.enrol();
    for (const counter of [5, 6]) await app.login(person, { ...SYNCED, counter });
    const events = cloneEventsOf(app);
    expectRefusal(await tryLogin(person, { ...SYNCED, counter: 2 }), 401, 'counter_regressed');
    expect(events).toMatchObject([{ action: 'disable', passkey: { enabled: false } }]);
  });

  it('is accepted for a passkey that was registered as synced, whatever it says later', async () => {
    const person = await app.enrol(SYNCED);
    for (const counter of [5, 6]) await app.login(person, { counter });
    bodyOf(await tryLogin(person, { counter: 2 }));
  });

  it.each([
    ['disable', SYNCED, 401, false],
    ['reject', SYNCED, 401, true],
    ['report', {}, 200, true],
  ])("follows the app's onClone: %p for every passkey", (onClone, flags, status, enabled) =>
    withOnClone(onClone, async (other) => {
      const [person, events] = [await other.enrol({ ...flags, counter: 9 }), cloneEventsOf(other)];
      bodyOf(await tryLogin(person, { ...flags, counter: 3 }, other), status);
      expect(events).toMatchObject([{ action: onClone }]);
      expect(await app.stored(person.passkey)).toMatchObject({ counter: 9, enabled });
    }),
  );

  describe('for an imported passkey', () => {
    async function imported(fields) {
      const [challenge, userHandle] = [randomBytes(16), randomBytes(16)].map((bytes) =>
        bytes.toString('base64url'),
      );
      const person = { ...(await app.signUp()), device: newDevice() };
      const { credentialId, publicKey } = await new WebAuthnService().verifyRegistration(
        person.device.create({ challenge, rp: { id: 'acme.example' }, user: { id: userHandle } }),
        { challenge, rpId: 'acme.example', origins: [ORIGIN] },
      );
      const credential = { credentialId, publicKey, userHandle, counter: 9, ...fields };
      await app.nest.get(PasskeyService).import(person.id, credential);
      return person;
    }

    it('goes by the flag that its source gave', async () => {
      bodyOf(await tryLogin(await imported({ backupEligible: true }), { counter: 1 }));
      const key = await imported({ backupEligible: false });
      expectRefusal(await tryLogin(key, { ...SYNCED, counter: 1 }), 401, 'counter_regressed');
    });

    it('goes by its first assertion, where the source gave none', async () => {
      const synced = await imported({});
      bodyOf(await tryLogin(synced, { ...SYNCED, counter: 1 }));
      bodyOf(await tryLogin(synced, { counter: 1 }));

      const key = await imported({ backupEligible: null });
      for (const settings of [{ counter: 10 }, { ...SYNCED, counter: 11 }])
        await app.login(key, settings);
      expectRefusal(await tryLogin(key, { ...SYNCED, counter: 1 }), 401, 'counter_regressed');
    });

    it('counts one that its source calls backed up as eligible too', async () => {
      bodyOf(await tryLogin(await imported({ backedUp: true }), { counter: 1 }));
      await expect(imported({ backedUp: true, backupEligible: false })).rejects.toThrow(
        'credential.backedUp cannot be true',
      );
    });
  });
});
