import {
  PasskeyAccountService,
  PasskeyEvents,
  passkeyEntities,
  sessionEntities,
} from 'nestjs-passkey';
import { digest } from '../../../src/core/crypto/digest.js';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { memorySessions } from '../../support/memory-sessions.js';
import { User } from '../../support/user.entity.js';

const ON = { users: User, orm: { autoLoadEntities: true }, options: { sessionRoutes: true } };

const listOf = async (app, token) => bodyOf(await app.get('sessions', { token }));
const statusesOf = (app, ...tokens) =>
  Promise.all(tokens.map(async (token) => (await app.get('/me', { token })).status));
const end = (app, id, token) => app.send('DELETE', `sessions/${id}`, undefined, { token });
const endOthers = (app, as) => app.send('DELETE', 'sessions', undefined, as);

function listsAndEndsSessions(app) {
  const loginFrom = async (person, userAgent) => {
    advanceClock(1000);
    return bodyOf(await app.post('login', await app.sign(person), { 'user-agent': userAgent }))
      .token;
  };

  it('lists the sessions, newest first, and marks the current one', async () => {
    const person = await app.enrol();
    const hostile = `<b>é'; DROP TABLE x; \\u0041 ${'x'.repeat(600)}`;
    const token = await loginFrom(person, 'Laptop');
    const createdAt = Date.now();
    await loginFrom(person, hostile);
    await app.prove(person);
    await app.login(await app.enrol());
    expect(await listOf(app, token)).toEqual([
      expect.objectContaining({
        user_agent: expect.stringMatching(/^<b>.*'; DROP TABLE x; \\u0041 x+$/),
        current: false,
      }),
      {
        id: expect.stringMatching(/^[\da-f]{32}$/),
        created_at: new Date(createdAt).toISOString(),
        expires_at: new Date(createdAt + 12 * 3_600_000).toISOString(),
        passkey_id: person.passkey.id,
        ip: '127.0.0.1',
        user_agent: 'Laptop',
        current: true,
      },
    ]);
    expect((await listOf(app, token))[0].user_agent).toHaveLength(512);
  });

  it('leaves out sessions that have expired, or whose passkey was disabled', async () => {
    const person = await app.enrol();
    const second = { device: newDevice() };
    const passkey = await app.register(second, {}, { token: await app.login(person) });
    advanceClock(12 * 3_600_000);
    await app.login(second);
    const token = await app.login(person);
    for (const enabled of [false, true])
      bodyOf(await app.send('PATCH', `${passkey.id}`, { enabled }, { token }));
    expect(await listOf(app, token)).toMatchObject([{ current: true }]);
  });

  it('gives an id that is not the token, and signs nobody in', async () => {
    const token = await app.login(await app.enrol());
    const [{ id }] = await listOf(app, token);
    expect(`${token} ${digest(token)}`).not.toContain(id);
    expect(await statusesOf(app, id, `pkt_${id}`)).toEqual([401, 401]);
  });

  it('ends one session at once, even one from the same millisecond, and says so in an event', async () => {
    const person = await app.enrol();
    advanceClock(0);
    const [token, other] = [await app.login(person), await app.login(person)];
    const { id } = (await listOf(app, token)).find(({ current }) => !current);
    const events = [];
    const stop = app.nest
      .get(PasskeyEvents)
      .on('passkey.session_ended', (event) => events.push(event));
    bodyOf(await end(app, `${id.toUpperCase()}%20`, token), 204);
    stop();
    expect(await statusesOf(app, token, other)).toEqual([200, 401]);
    expect(events).toMatchObject([{ userId: String(person.id), sessionId: id }]);
    expectRefusal(await end(app, id, token), 404, 'session_not_found');
  });

  it("does not end another user's session", async () => {
    const [mine, theirs] = [await app.login(await app.enrol()), await app.login(await app.enrol())];
    const [{ id }] = await listOf(app, theirs);
    await app.refuses(() => end(app, id, mine), 404, 'session_not_found');
    bodyOf(await endOthers(app, { token: mine }), 204);
    expect(await statusesOf(app, theirs)).toEqual([200]);
  });

  it("ends all other sessions and proofs, and keeps this request's", async () => {
    const person = await app.enrol();
    const [token, other] = [await app.login(person), await app.login(person)];
    const [proof, otherProof] = [await app.prove(person), await app.prove(person)];
    bodyOf(await endOthers(app, { token, proof }), 204);
    expect(await statusesOf(app, token, other)).toEqual([200, 401]);
    bodyOf(await app.get('/me', { token: person.jwt, proof }));
    bodyOf(await app.get('/me', { token: person.jwt, proof: otherProof }), 403);
  });

  it('needs a recent passkey to end sessions, but not to list them', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    advanceClock(300_001);
    const [{ id }] = await listOf(app, person.jwt);
    for (const bearer of [token, person.jwt]) {
      await app.refuses(() => end(app, id, bearer), 403, 'passkey_required');
      await app.refuses(() => endOthers(app, { token: bearer }), 403, 'passkey_required');
    }
    expectRefusal(await app.get('sessions'), 401, 'unauthenticated');
  });

  it('does the same through PasskeyAccountService', async () => {
    const [accounts, person] = [app.nest.get(PasskeyAccountService), await app.enrol()];
    const tokens = [
      await loginFrom(person, 'A'),
      await loginFrom(person, 'B'),
      await loginFrom(person, 'C'),
    ];
    const [c, b] = await accounts.listSessions(person);
    expect(c).toMatchObject({
      userAgent: 'C',
      rpId: 'acme.example',
      createdAt: new Date(),
      isTrustedDevice: false,
    });
    await accounts.endSession(person.id, c.id);
    expect(await statusesOf(app, ...tokens)).toEqual([200, 200, 401]);
    await accounts.endSessions(person, { except: [b.id] });
    expect(await statusesOf(app, ...tokens)).toEqual([401, 200, 401]);
  });
}

describeOnEachStorage('sessionRoutes', (engine) => {
  const app = useApp({ engine, ...ON });
  listsAndEndsSessions(app);

  it('stores nothing about a client while it is off, and lists those sessions once it is on', () =>
    withApp({ users: User, database: app.database }, async (off) => {
      const person = await app.enrol();
      const before = await app.rows(['session_details']);
      const token = await off.login(person);
      await off.prove(person);
      expect(await app.rows(['session_details'])).toEqual(before);
      expect((await off.get('sessions', { token })).status).toBe(404);

      const sessions = await listOf(app, token);
      expect(sessions).toMatchObject([{ ip: null, user_agent: null, current: true }]);
      bodyOf(await end(app, sessions[0].id, token), 204);
      expect(await statusesOf(off, token)).toEqual([401]);
    }));

  it('deletes the details with their session', async () => {
    const before = await app.rows(['session_details']);
    bodyOf(await app.post('logout', {}, { token: await app.login(await app.enrol()) }), 204);
    expect(await app.rows(['session_details'])).toEqual(before);
  });

  it('keeps logins working, and names the step, if the app forgot the migration', () =>
    withApp({ engine, users: User }, ({ database }) =>
      withApp({ ...ON, database }, async (upgraded) => {
        expect(upgraded.logs.join()).toContain(
          engine.isSql ? 'Call migratePasskeyTables' : 'Add ...sessionMigrations',
        );
        expect(await statusesOf(upgraded, await upgraded.login(await upgraded.enrol()))).toEqual([
          200,
        ]);
      }),
    ));
});

describe("sessionRoutes with the app's own sessions class", () => {
  const { sessions, MemorySessions } = memorySessions();
  class ListableSessions extends MemorySessions {
    async list(userId) {
      return [...sessions.values()].filter((session) => session?.userId === userId);
    }
    async end(session) {
      for (const [token, kept] of sessions) if (kept === session) sessions.set(token, undefined);
    }
  }
  const config = (options) => ({ engine: SQLITE, ...ON, options });
  listsAndEndsSessions(useApp(config({ sessionRoutes: true, sessions: ListableSessions })));

  it('stops start-up if the class cannot list and end sessions', () =>
    expect(
      withApp(config({ sessionRoutes: true, sessions: MemorySessions }), () => {}),
    ).rejects.toThrow('MemorySessions needs the methods list(userId) and end(session)'));

  it('gives such a class the fields of 0.1.0, and no others, while the option is off', () =>
    withApp(config({ sessions: MemorySessions }), async (app) => {
      const token = await app.login(await app.enrol());
      expect(Object.keys(sessions.get(token)).sort().join()).toBe(
        'expiresAt,passkeyId,stamp,userId,userVerified,verifiedAt',
      );
      expect(await statusesOf(app, token)).toEqual([200]);
    }));
});

describe('the set-up of sessionRoutes', () => {
  it('stops start-up without its entities', async () => {
    await expect(withApp({ engine: SQLITE, ...ON, orm: {} }, () => {})).rejects.toThrow(
      'add ...sessionEntities',
    );
    const orm = { entities: [User, ...passkeyEntities, ...sessionEntities] };
    await withApp({ engine: SQLITE, ...ON, orm }, () => {});
  });
});

describe('the list of passkeys', () => {
  const app = useApp({ engine: SQLITE, users: User });

  it('marks the passkey that this session used', async () => {
    const [person, second] = [await app.enrol(), { device: newDevice() }];
    await app.register(second, {}, { token: await app.login(person) });
    const marks = async (token) =>
      bodyOf(await app.get('', { token })).map(({ current }) => current);
    expect(await marks(await app.login(second))).toEqual([undefined, true]);
    expect(await marks(person.jwt)).toEqual([undefined, undefined]);
  });
});
