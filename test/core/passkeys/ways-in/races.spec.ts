import { setTimeout } from 'node:timers/promises';
import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { AccountLock } from '../../../../src/core/passkeys/ways-in/account-lock.js';
import { adjustablePolicy, gate, outcomesOf, useAccountApp } from '../../../support/accounts.js';
import { bodyOf, expectRefusal, newDevice } from '../../../support/client.js';
import { describeOnAllPairs } from '../../../support/databases.js';
import { User } from '../../../support/user.entity.js';

describeOnAllPairs('without sign-up and recovery', (engine) => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const options = { signUp: false, recovery: false, policies: [AdjustablePolicy] };
  const app = useAccountApp({ users: User, engine, options });
  const passkeysOf = ({ id }) => app.nest.get(PasskeyService).list(id);

  it('a password adds one passkey, however many requests it sends at once', async () => {
    for (let round = 0; round < 3; round++) {
      const person = await app.signUp();
      const sends = [];
      for (let count = 0; count < 3; count++) sends.push(await app.prepare(person.jwt));
      // All three have passed the guard before the first is stored.
      const allArrived = gate();
      let arrived = 0;
      rules.registration = () => (++arrived === 3 && allArrived.open(), allArrived.wait());
      expect(await outcomesOf(sends)).toEqual(['200', 'unauthenticated', 'unauthenticated']);
      expect(await passkeysOf(person)).toHaveLength(1);
    }
  });

  it.each(['revokeEnrollments', 'lockDown', 'erase'])(
    'a link that is in flight during %s adds no passkey',
    async (method) => {
      const person = await app.signUp();
      const send = await app.prepare(
        await app.nest.get(PasskeyService).createEnrollment(person.id),
      );
      rules.registration = () => app.nest.get(PasskeyAccountService)[method](person.id);
      expectRefusal(await send(), 401, 'unauthenticated');
      expect(await passkeysOf(person)).toEqual([]);
    },
  );

  it.each(['lockDown', 'erase'])(
    'a password that is in flight during %s adds no passkey',
    async (method) => {
      const person = await app.signUp();
      const send = await app.prepare(person.jwt);
      rules.registration = () => app.nest.get(PasskeyAccountService)[method](person.id);
      expectRefusal(await send(), 401, 'unauthenticated');
      expect(await passkeysOf(person)).toEqual([]);
    },
  );

  it('a session that is in flight while it is ended adds no passkey', async () => {
    const person = await app.enrol();
    const send = await app.prepare(await app.login(person));
    rules.registration = () => app.nest.get(PasskeyAccountService).endSessions(person.id);
    expectRefusal(await send(), 401, 'unauthenticated');
    expect(await passkeysOf(person)).toHaveLength(1);
  });

  it('a link waits for a lock-down that has not committed, also for a user without a passkey', async () => {
    const person = await app.signUp();
    const send = await app.prepare(await app.nest.get(PasskeyService).createEnrollment(person.id));
    const [inPolicy, inLockDown] = [gate(), gate()];
    rules.registration = () => inPolicy.wait();
    const answer = send();
    await inPolicy.reached;
    const lockDown = app.nest.get(AccountLock).run(String(person.id), async (account) => {
      await account.apply('lockDown');
      await inLockDown.wait();
    });
    await inLockDown.reached;
    inPolicy.open();
    // Without the lock, this is long enough for the passkey to be stored.
    await Promise.race([answer, setTimeout(150)]);
    inLockDown.open();
    await lockDown;
    expectRefusal(await answer, 401, 'unauthenticated');
    expect(await passkeysOf(person)).toEqual([]);
  });

  it('of two lock-downs at once, one wins, and its passkey stays enabled', async () => {
    const [first, second] = [await app.enrol(), { device: newDevice() }];
    first.token = await app.login(first);
    await app.register(second, {}, { token: first.token });
    second.token = await app.login(second);
    const sends = [first, second].map(
      ({ token }) =>
        () =>
          app.post('lock-down', {}, { token }),
    );
    expect(await outcomesOf(sends)).toEqual(['204', 'unauthenticated']);
    expect((await passkeysOf(first)).filter(({ enabled }) => enabled)).toHaveLength(1);
  });

  it('links that are revoked several times at once all end', async () => {
    const person = await app.signUp();
    const passkeys = app.nest.get(PasskeyService);
    const token = await passkeys.createEnrollment(person.id);
    await Promise.all(
      [1, 2, 3, 4].map(() => app.nest.get(PasskeyAccountService).revokeEnrollments(person.id)),
    );
    expectRefusal(await app.post('register/options', {}, { token }), 401, 'unauthenticated');
    bodyOf(
      await app.post('register/options', {}, { token: await passkeys.createEnrollment(person.id) }),
    );
  });
});
