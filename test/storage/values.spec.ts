import { randomBytes } from 'node:crypto';
import { mock } from 'node:test';
import { Pruner } from '../../src/storage/pruner.js';
import { useApp, withApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { advanceClock, setClock } from '../support/clock.js';
import { describeOn, describeOnAllPairs, MYSQL, SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

describeOnAllPairs('stored values', (engine) => {
  const app = useApp({
    engine,
    users: User,
    createWith: { mysql: 'CHARACTER SET latin1' },
    orm: engine === MYSQL ? { timezone: '+05:45' } : {},
  });

  it.each([
    '🔑'.repeat(255),
    "'); DROP TABLE user; -- :id ? $1",
    'a\0b\n<b>\\u0041 \\',
    '\ud83d alone',
  ])('keeps the label %#', async (label) => {
    const person = await app.signUp();
    bodyOf(
      await app.post('register', { ...(await app.create(person)), label }, { token: person.jwt }),
    );
    expect(bodyOf(await app.get('', { token: person.jwt }))[0].label).toBe(label);
  });

  it('keeps a time to the millisecond, past 2038', async () => {
    setClock('2040-03-25T01:30:00.123Z');
    const { jwt } = await app.enrol();
    expect(bodyOf(await app.get('', { token: jwt }))[0].created_at).toBe(
      '2040-03-25T01:30:00.123Z',
    );
  });

  it('tells apart ids that differ only in letter case, or in their 1,023rd byte', async () => {
    const stem = randomBytes(1022);
    const ids = [
      Buffer.from('abcdabcd', 'base64url'),
      Buffer.from('ABCDABCD', 'base64url'),
      ...[0, 1].map((last) => Buffer.from([...stem, last])),
    ];
    const people = [];
    for (const credentialId of ids) people.push(await app.enrol({ credentialId }));
    for (const person of people)
      expect(bodyOf(await app.post('login', await app.sign(person))).user.id).toBe(person.id);
  });

  it('gives decoys for an email that the column cannot hold', async () => {
    expect((await app.options({ email: '🔑@acme.example' })).allowCredentials).not.toEqual([]);
  });

  it('prunes expired rows in batches, and no others', async () => {
    await withApp({ engine, users: User }, async (fresh) => {
      const token = await fresh.login(await fresh.enrol());
      const old = Array.from({ length: 1200 }, (_, index) => ({ id: String(index), expiresAt: 1 }));
      await fresh.dataSource.getRepository('PasskeyNonce').insert(old);
      const prune = async () => {
        await fresh.nest.get(Pruner).prune();
        return (await fresh.rows(['nonces', 'tokens'])).map((rows) => rows.length);
      };
      fresh.statements.length = 0;
      // These are the two challenges, and the mark of the registration's commit.
      expect(await prune()).toEqual([3, 1]);
      expect(fresh.statements.filter((sql) => /^DELETE.*nonces/.test(sql))).toHaveLength(3);
      advanceClock(6 * 60_000);
      expect(await prune()).toEqual([3, 1]);
      advanceClock(3_600_000);
      expect(await prune()).toEqual([0, 1]);
      bodyOf(await fresh.get('/me', { token }));
      advanceClock(12 * 3_600_000);
      expect(await prune()).toEqual([0, 0]);
    });
  });
});

describeOn(MYSQL, 'a binary collation', (engine) => {
  const app = useApp({ engine, users: User, createWith: { mysql: 'COLLATE utf8mb4_bin' } });

  it('still finds an email in any letter case', async () => {
    const { passkey } = await app.enrol({}, { email: 'Mixed@Acme.Example' });
    expect((await app.options({ email: 'mixed@acme.example' })).allowCredentials).toMatchObject([
      { id: passkey.credential_id },
    ]);
  });
});

it('prunes every minute by itself', async () => {
  mock.timers.enable({ apis: ['setInterval'] });
  await withApp({ engine: SQLITE, users: User }, async (app) => {
    await app.dataSource.getRepository('PasskeyNonce').insert({ id: 'old', expiresAt: 1 });
    mock.timers.tick(60_000);
    await app.nest.get(Pruner).onModuleDestroy();
    expect(await app.rows(['nonces'])).toEqual([[]]);
  });
});
