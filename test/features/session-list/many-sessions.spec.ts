import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { PasskeyStorage } from 'nestjs-passkey/sql';
import { useAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';
import { recordIdOf } from '../../../src/core/sessions/opaque-token.repository.js';

describeOnAllPairs('a user with many sessions', (engine) => {
  const app = useAccountApp({ engine, users: User });

  /** The session in `as` is the oldest. Each later one lasts `lifetimeMs`, or else as long as that one. */
  async function withSessions(count, lifetimeMs?) {
    const person = await app.enrol();
    const as = { token: await app.login(person) };
    const { tokens } = app.nest.get(PasskeyStorage);
    const { token: first } = await tokens.find(recordIdOf(as.token));
    const others = Array.from({ length: count }, (_, index) => `pkt_${person.id}_${index}`);
    await Promise.all(
      others.map((value, index) => {
        const verifiedAt = first.verifiedAt + 1 + index;
        const expiresAt = verifiedAt + (lifetimeMs ?? first.expiresAt - first.verifiedAt);
        return tokens.insert({ ...first, id: recordIdOf(value), verifiedAt, expiresAt });
      }),
    );
    await app.takeMails();
    return { person, as, others };
  }

  it.each([
    [99, 100, []],
    [150, 101, [99]],
  ])('lists the newest 100 and the current one, of %d others', async (count, length, marked) => {
    const { person, as } = await withSessions(count);
    const listed = bodyOf(await app.get('sessions', as));
    const all = await app.nest.get(PasskeyAccountService).listSessions(person.id);
    expect([listed.length, listed.at(-1).current, all.length]).toEqual([length, true, count + 1]);
    expect(listed.slice(0, 100).map(({ id }) => id)).toEqual(all.slice(0, 100).map(({ id }) => id));
    expect([...listed.keys()].filter((index) => listed[index].has_older)).toEqual(marked);
  });

  it('finds a session behind ended ones whose stamp another passkey still has', async () => {
    const { person, as } = await withSessions(1100);
    const second = { device: newDevice() };
    await app.register(second, {}, as);
    const [service, { passkeys, tokens }] = [
      app.nest.get(PasskeyService),
      app.nest.get(PasskeyStorage),
    ];
    const { token: ended } = await tokens.find(recordIdOf(as.token));
    const [, { id }] = await service.list(person.id);
    await passkeys.update([id], { stamp: ended.stamp });
    await passkeys.update([person.passkey.id], { stamp: 'another' });
    await tokens.insert({ ...ended, id: recordIdOf(`pkt_hidden${id}`), passkeyId: id });
    const owner = { token: await app.login(second) };
    expect(bodyOf(await app.get('sessions', owner))).toHaveLength(2);
    bodyOf(await app.send('DELETE', 'sessions', undefined, owner), 204);
    expect(await app.statusOf(`pkt_hidden${id}`)).toBe(401);
  });

  it('lists a session behind any number of proofs', async () => {
    const { as } = await withSessions(150, 300_000);
    expect(bodyOf(await app.get('sessions', as))).toMatchObject([{ current: true }]);
  });

  it("ends one that the list leaves out, but not another user's", async () => {
    const [{ person, as, others }, stranger] = [await withSessions(150), await withSessions(0)];
    const { id } = (await app.nest.get(PasskeyAccountService).listSessions(person.id)).at(-2);
    expectRefusal(
      await app.send('DELETE', `sessions/${id}`, undefined, stranger.as),
      404,
      'session_not_found',
    );
    bodyOf(await app.send('DELETE', `sessions/${id}`, undefined, as), 204);
    expect([await app.statusOf(others[0]), await app.statusOf(others[1])]).toEqual([401, 200]);
  });

  it.each([900, 2500])(
    'ends all %d others in a few statements, and keeps the current one',
    async (count) => {
      const [{ as, others }, stranger] = [await withSessions(count), await withSessions(1)];
      const heard = app.listenTo('session_ended');
      const end = async () => bodyOf(await app.send('DELETE', 'sessions', undefined, as), 204);
      expect(await app.countStatements(end)).toBeLessThan(25);
      const statuses = [];
      for (const token of [as.token, others[0], others.at(-1), stranger.others[0]])
        statuses.push(await app.statusOf(token));
      expect([statuses, heard.length]).toEqual([[200, 401, 401, 200], Math.min(count, 1001)]);
      expect(bodyOf(await app.get('sessions', as))).toMatchObject([{ current: true }]);
    },
  );
});
