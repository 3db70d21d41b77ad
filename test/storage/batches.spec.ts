import { AsyncLocalStorage } from 'node:async_hooks';
import { PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { describeOnAllPairs } from '../support/databases.js';
import { User } from '../support/user.entity.js';
import { OpaqueTokenRepository } from '../../src/core/sessions/opaque-token.repository.js';
import { PasskeyStorage } from '../../src/storage/passkey-storage.js';

describeOnAllPairs('callers that share a statement', (engine) => {
  const app = useApp({ engine, users: User });
  const exchange = {
    request: { method: 'POST', url: '/', headers: {} },
    response: { header() {} },
  };

  it('each get their own user, also with the same passkey twice', async () => {
    const people = [await app.enrol(), await app.enrol(), await app.enrol()];
    people.push(people[0]);
    const assertions = await Promise.all(people.map((person) => app.sign(person, { counter: 0 })));
    const logins = await Promise.all(
      assertions.map((assertion) =>
        app.nest.get(PasskeyCeremonies).finishLogin(assertion, exchange),
      ),
    );
    const seen = await Promise.all(
      logins.map(async ({ token }) => bodyOf(await app.get('/me', { token })).id),
    );
    expect([seen, logins.map(({ user }) => user.id)]).toEqual(
      Array(2).fill(people.map(({ id }) => id)),
    );
  });

  it.each([
    // With the SQL storage, each request loads its user through the provider.
    [true, engine.isSql ? ['one', 'two'] : [undefined, undefined]],
    [false, ['one', 'two']],
  ])("with shareStatements %s, never run in another request's context", (shareStatements, wanted) =>
    withApp(
      { database: app.database, users: User, options: { shareStatements } },
      async (other) => {
        const [context, seen] = [new AsyncLocalStorage(), []];
        const assertions = [
          await other.sign(await other.enrol()),
          await other.sign(await other.enrol()),
        ];
        other.dataSource.subscribers.push({
          listenTo: () => User,
          afterLoad: () => void seen.push(context.getStore()),
        });
        const finish = (assertion) =>
          other.nest.get(PasskeyCeremonies).finishAuthentication(assertion);
        await Promise.all(
          ['one', 'two'].map((name, index) => context.run(name, finish, assertions[index])),
        );
        expect(seen.sort()).toEqual(wanted);
      },
    ),
  );

  it('each move their own counter, and only one who is behind, or second, loses', async () => {
    const store = app.nest.get(PasskeyStorage).passkeys;
    const [a, b, c] = [
      await app.enrol(),
      await app.enrol({ counter: 7 }),
      await app.enrol({ userVerified: false }),
    ].map(({ passkey }) => passkey);
    let nonces = 0;
    const record = (uses) =>
      Promise.all(
        uses.map(([passkey, counter, more]) =>
          store.recordUse(
            passkey.id,
            { lastUsedAt: new Date(), ...more },
            { counter, nonce: `n${++nonces}` },
          ),
        ),
      );
    const stored = () => Promise.all([a, b, c].map((passkey) => app.stored(passkey)));

    expect(
      await app.countStatements(() =>
        record([
          [a, 1, { uvInitialized: true }],
          [b, 2 ** 32 - 2, { backedUp: true }],
          [c, 0],
        ]),
      ),
    ).toBe(1);
    expect(await stored()).toMatchObject([
      { counter: 1, backedUp: false },
      { counter: 2 ** 32 - 2, backedUp: true },
      { counter: 0, uvInitialized: false },
    ]);
    expect(
      await record([
        [a, 2],
        [b, 2 ** 32 - 2],
        [c, 0],
      ]),
    ).toEqual([true, false, true]);
    expect(
      (
        await record([
          [a, 3],
          [a, 3],
          [c, 1],
        ])
      ).sort(),
    ).toEqual([false, true, true]);
    await store.update([c.id], { enabled: false });
    expect(
      await record([
        [a, 4],
        [c, 2],
      ]),
    ).toEqual([true, false]);
    expect((await stored()).map(({ counter }) => counter)).toEqual([4, 2 ** 32 - 2, 1]);
  });

  it('spend in one statement, and only a used nonce loses', async () => {
    const spend = (names) =>
      Promise.all(names.map((nonce) => app.nest.get(PasskeyStorage).nonces.spend(nonce, 1)));
    expect(
      await app.countStatements(async () => expect(await spend(['a', 'b'])).toEqual([true, true])),
    ).toBe(1);
    const [c, a, ...twice] = await spend(['c', 'a', 'd', 'd']);
    expect([c, a, twice.sort()]).toEqual([true, false, [false, true]]);
    const many = Array.from({ length: 250 }, (_, n) => `n${n}`);
    expect(await app.countStatements(() => spend(many))).toBe(3);
  });

  it("are not failed by another's passkey that has just been deleted", async () => {
    const [kept, gone] = [await app.enrol(), await app.enrol()];
    await app.nest.get(PasskeyService).removeAll(gone.id);
    const issue = ({ id, passkey }) =>
      app.nest.get(OpaqueTokenRepository).issue('token', {
        userId: `${id}`,
        passkeyId: passkey.id,
        stamp: '',
        userVerified: true,
        verifiedAt: 1,
        expiresAt: 1,
      });
    expect(await Promise.allSettled([issue(kept), issue(gone)])).toMatchObject([
      { status: 'fulfilled' },
      { reason: { code: 'unknown_credential' } },
    ]);
  });
});
