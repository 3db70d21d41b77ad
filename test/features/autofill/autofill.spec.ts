import { CacheModule } from '@nestjs/cache-manager';
import { Keyv } from 'keyv';
import { AutofillService } from 'nestjs-passkey/autofill';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { modulesFor } from '../../support/everything.js';
import { User } from '../../support/user.entity.js';

const [KEY, NEW_KEY] = [
  'a key of thirty-two characters or more',
  'a new key of thirty-two characters',
];
const GUEST = { name: 'Guest', email: '', address: '', phone: '' };
const DETAILS = {
  name: 'Zoë 🔑',
  email: 'zoe@shop.example',
  address: "1 O'Road\nTown",
  phone: '+1 555 0100',
};
const DAY = 86_400_000;

const config = (engine, options?, ...imports) => ({
  engine,
  users: User,
  orm: { autoLoadEntities: true },
  module: {
    imports: [modulesFor(engine).AutofillModule.forRoot({ keys: [KEY], ...options }), ...imports],
  },
});

function clientOf(app) {
  return {
    service: () => app.nest.get(AutofillService),
    get: (as, route = 'suggestions') => app.get(`/api/autofill/${route}`, as),
    put: (as, body) => app.send('PUT', '/api/autofill/profile', body, as),
    remove: (as) => app.send('DELETE', '/api/autofill/profile', undefined, as),
    rows: async () => (await app.rows(['autofill_profiles']))[0],
    async signedIn(fields?) {
      const person = await app.enrol({}, fields);
      return { person, as: { token: await app.login(person) } };
    },
  };
}

describeOnAllPairs('autofill', (engine) => {
  const app = useApp(config(engine, { historyLength: 10 }));
  const { service, get, put, remove, rows, signedIn } = clientOf(app);

  it("falls back to the account's name and email, until a profile is saved and after it is deleted", async () => {
    const { person, as } = await signedIn();
    const fromAccount = { name: person.name, email: person.email, address: '', phone: '' };
    const response = await get(as);
    expect([bodyOf(response), response.headers['cache-control']]).toEqual([
      fromAccount,
      'no-store',
    ]);
    expect(
      bodyOf(await put(as, { ...DETAILS, address: " 1 O'Road\r\nTown ", admin: true })),
    ).toEqual(DETAILS);
    expect([bodyOf(await get(as)), bodyOf(await get(as, 'fallback'))]).toEqual([DETAILS, DETAILS]);
    expect(bodyOf(await put(as, { name: ' ', phone: '1' }))).toEqual({
      ...fromAccount,
      phone: '1',
    });
    await service().recordPurchase(person.id, 'Card');
    bodyOf(await remove(as), 204);
    expect(bodyOf(await get(as))).toEqual(fromAccount);
  });

  it('gives a visitor, or a password alone, nothing but the guest', async () => {
    const { person, as } = await signedIn();
    await put(as, DETAILS);
    const before = await rows();
    for (const [stranger, status, code] of [
      [{}, 401, 'unauthenticated'],
      [{ token: person.jwt }, 403, 'passkey_required'],
    ]) {
      for (const response of [await get(stranger), await put(stranger, {}), await remove(stranger)])
        expectRefusal(response, status, code);
      expect(bodyOf(await get(stranger, 'fallback'))).toEqual(GUEST);
    }
    expect(await rows()).toEqual(before);
    expect(bodyOf(await get({ token: person.jwt, proof: await app.prove(person) }))).toEqual(
      DETAILS,
    );
  });

  it.each([
    { name: 5 },
    { phone: 'a\0b' },
    { email: 'x'.repeat(256) },
    { address: 'x'.repeat(1001) },
    { address: ['a'] },
  ])('refuses a bad field by name, and keeps the profile: %#', async (bad) => {
    const { as } = await signedIn();
    await put(as, DETAILS);
    expectRefusal(await put(as), 400, 'validation_failed');
    const response = await put(as, bad);
    expectRefusal(response, 400, 'validation_failed');
    expect([Object.keys(response.body.errors), bodyOf(await get(as))]).toEqual([
      Object.keys(bad),
      DETAILS,
    ]);
  });

  it('stores ciphertext that opens for no other user, and goes with its user', async () => {
    await app.dataSource.query('DELETE FROM passkey_autofill_profiles');
    const [one, two] = [await signedIn(), await signedIn()];
    await put(one.as, DETAILS);
    const [{ sealed }] = await rows();
    expect(sealed + Buffer.from(sealed.slice(3), 'base64url')).not.toContain('Road');
    await put(two.as, {});
    await app.dataSource.query(`UPDATE passkey_autofill_profiles SET sealed = '${sealed}'`);
    bodyOf(await get(two.as), 500);
    await app.dataSource.getRepository(User).delete([one.person.id, two.person.id]);
    // The SQL storage has no foreign key to the users.
    if (engine.isSql) for (const { person } of [one, two]) await service().deleteProfile(person.id);
    expect(await rows()).toEqual([]);
  });

  it("costs one query beside the guard's", async () => {
    const { as } = await signedIn();
    expect(await app.countStatements(() => get(as))).toBe(2);
  });

  it.each([
    [
      'the most frequent method',
      [
        ['Card', 1],
        ['paypal', 3],
        [' PayPal', 2],
      ],
      'PayPal',
    ],
    [
      'a recent method over an old habit',
      [
        ['Card', 100],
        ['Card', 99],
        ['Card', 98],
        ['Invoice', 1],
      ],
      'Invoice',
    ],
    [
      'from the last ten purchases',
      [...Array(11).fill(['Card', 2]), ...Array(6).fill(['Invoice', 1])],
      'Invoice',
    ],
  ])('prefers %s', async (_, purchases, wanted) => {
    const { person, as } = await signedIn();
    for (const [method, days] of purchases)
      await service().recordPurchase(person.id, method, new Date(Date.now() - days * DAY));
    expect(bodyOf(await put(as, DETAILS)).preferred_payment).toBe(wanted);
  });

  it.each([
    '4242 4242 4242 4242',
    'Visa 4242-4242-4242-4242',
    '４２４２４２４２４２４２４２４２',
    '',
  ])('never records %j as a method', async (method) => {
    const { id } = await app.signUp();
    await expect(service().recordPurchase(id, method)).rejects.toMatchObject({
      code: 'validation_failed',
    });
    expect((await service().suggestions(id)).preferred_payment).toBeUndefined();
  });

  it('loses none of parallel changes, and hands them to a replaced predictor', () => {
    class Counter {
      predict = (purchases, user) => `${purchases.length} by ${user.name}`;
    }
    return withApp(config(engine, { predictor: Counter }), async (other) => {
      const [autofill, { id, name }] = [other.nest.get(AutofillService), await other.signUp()];
      await Promise.all([
        ...Array.from({ length: 12 }, () => autofill.recordPurchase(id, 'Card')),
        autofill.saveProfile(id, DETAILS),
      ]);
      expect(await autofill.suggestions(id)).toEqual({
        ...DETAILS,
        preferred_payment: `12 by ${name}`,
      });
    });
  });

  it('rotates its keys, and overwrites nothing while one is missing', () =>
    withApp(config(engine), async (old) => {
      const { id } = await old.signUp();
      await old.nest.get(AutofillService).saveProfile(id, DETAILS);
      const using = (keys, work) =>
        withApp({ ...config(engine, { keys }), database: old.database }, (next) =>
          work(next.nest.get(AutofillService)),
        );
      await using([NEW_KEY], async (autofill) => {
        await expect(autofill.recordPurchase(id, 'Card')).rejects.toThrow('key is missing');
        expect(await autofill.reencrypt()).toEqual({ rewritten: 0, unreadable: [String(id)] });
      });
      expect(await using([NEW_KEY, KEY], (autofill) => autofill.reencrypt())).toEqual({
        rewritten: 1,
        unreadable: [],
      });
      expect(await using([NEW_KEY], (autofill) => autofill.suggestions(id))).toEqual(DETAILS);
    }));
});

describe("autofill with the app's cache", () => {
  const kept = new Map();
  const app = useApp(
    config(SQLITE, {}, CacheModule.register({ stores: [new Keyv({ store: kept })] })),
  );
  const { service, get, put, remove, signedIn } = clientOf(app);

  it('costs no query, keeps only ciphertext, and sees each write', async () => {
    const { person, as } = await signedIn();
    await put(as, DETAILS);
    await get(as);
    expect(
      await app.countStatements(async () => expect(bodyOf(await get(as))).toEqual(DETAILS)),
    ).toBe(1);
    expect([...kept.values()].join()).toContain('v1.');
    expect([...kept.values()].join()).not.toContain('Road');
    await service().recordPurchase(person.id, 'Card');
    expect(bodyOf(await get(as)).preferred_payment).toBe('Card');
    await remove(as);
    expect(bodyOf(await get(as)).address).toBe('');
  });

  it('ignores an old profile that a slow reader puts back', async () => {
    const { as } = await signedIn();
    await put(as, DETAILS);
    await get(as);
    const entries = [...kept].filter(([key]) => !key.endsWith(':write'));
    await put(as, { phone: '1' });
    for (const entry of entries) kept.set(...entry);
    expect(bodyOf(await get(as)).phone).toBe('1');
  });

  it('gives a later user with the same id none of it', async () => {
    const { person, as } = await signedIn();
    await put(as, DETAILS);
    await get(as);
    await app.dataSource.getRepository(User).delete(person.id);
    await app.dataSource.query("UPDATE sqlite_sequence SET seq = seq - 1 WHERE name = 'user'");
    const heir = await signedIn();
    expect([heir.person.id, bodyOf(await get(heir.as)).address]).toEqual([person.id, '']);
  });
});

it('autofill allows 60 requests a minute, refused ones included', () =>
  withApp({ ...config(SQLITE), options: { rateLimit: true } }, async (app) => {
    const { get } = clientOf(app);
    for (let sent = 0; sent < 60; sent++) bodyOf(await get({}), 401);
    expectRefusal(await get({}, 'fallback'), 429, 'rate_limited');
    await app.options();
  }));
