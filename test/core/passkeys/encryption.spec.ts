import { Passkey, PasskeyService } from 'nestjs-passkey';
import { TestApp, withApp } from '../../support/app.js';
import { bodyOf } from '../../support/client.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const [OLD, NEW] = [
  'the old key, of thirty-two characters',
  'the new key, of thirty-two characters',
];

describeOnAllPairs('encrypted public keys', (engine) => {
  let plain;
  beforeEach(async () => (plain = await new TestApp().start({ engine, users: User })));
  afterEach(() => plain.close());
  const using = (encryption, work, options?) =>
    withApp({ database: plain.database, users: User, options: { encryption, ...options } }, work);
  const storedKeys = async () =>
    (await plain.rows(['credentials']))[0].map((row) => row.public_key);
  const reencrypt = (app) => app.nest.get(PasskeyService).reencrypt();

  async function failsWith(app, person, message) {
    const [assertion, before] = [await app.sign(person), await app.rows()];
    bodyOf(await app.post('login', assertion), 500);
    expect(app.logs.at(-1)).toContain(message);
    expect(await app.rows()).toEqual(before);
  }

  it('are turned on beside plain rows, which reencrypt() then seals', async () => {
    const early = await plain.enrol();
    const [key] = await storedKeys();
    await using({ keys: [OLD] }, (app) => failsWith(app, early, 'is not encrypted'));
    const late = await using({ keys: [OLD], allowPlaintext: true }, async (app) => {
      await app.login(early);
      const person = await app.enrol();
      expect(await reencrypt(app)).toEqual({ rewritten: 1, unreadable: [] });
      return person;
    });
    expect(await storedKeys()).toEqual(Array(2).fill(expect.stringMatching(/^v1\./)));
    expect((await storedKeys()).join()).not.toContain(key.slice(20, 40));
    await using({ keys: [OLD] }, (app) => Promise.all([app.login(early), app.login(late)]), {
      secret: 'they do not depend on the secret of the module',
    });
  });

  it('are rotated, and survive a missing key', async () => {
    const person = await using({ keys: [OLD] }, (app) => app.enrol());
    await failsWith(plain, person, 'key that is missing');
    await using({ keys: [NEW] }, async (app) => {
      await failsWith(app, person, 'key that is missing');
      expect(await reencrypt(app)).toEqual({ rewritten: 0, unreadable: [person.passkey.id] });
    });
    await using({ keys: [NEW, OLD] }, async (app) => {
      await app.login(person);
      expect([(await reencrypt(app)).rewritten, (await reencrypt(app)).rewritten]).toEqual([1, 0]);
    });
    await using({ keys: [NEW] }, (app) => app.login(person));
  });

  it('cannot be planted, or moved to another user or credential', () =>
    using({ keys: [OLD] }, async (app) => {
      const [mover, copier, victim] = [await app.enrol(), await app.enrol(), await app.signUp()];
      const planter = await plain.enrol();
      const passkeys = app.dataSource.getRepository(Passkey);
      await passkeys.update(copier.passkey.id, { publicKey: (await storedKeys())[0] });
      await failsWith(app, copier, 'moved from another row');
      await passkeys.update(mover.passkey.id, { userId: victim.id });
      await failsWith(app, mover, 'moved from another row');
      await failsWith(app, planter, 'is not encrypted');
      expect(await reencrypt(app)).toEqual({
        rewritten: 0,
        unreadable: [mover, copier, planter].map(({ passkey }) => passkey.id),
      });
    }));
});
