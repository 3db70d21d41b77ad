import { PasskeyService } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, forge } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describeOnAllPairs('what an authenticator reports', (engine) => {
  const app = useApp({ engine, users: User });

  describe('user verification', () => {
    const required = { user_verification: 'required' };

    it('is demanded only where the options asked for it', async () => {
      const person = await app.enrol();
      await app.login(person, { userVerified: false });
      expect((await app.options(required)).userVerification).toBe('required');
      const assertion = await app.sign(person, { userVerified: false }, required);
      await app.refuses(() => app.post('login', assertion), 401, 'user_not_verified');
    });

    it("counts for a passkey added without it only once the owner's other login has vouched for it", async () => {
      const [person, other] = [await app.enrol({ userVerified: false }), await app.signUp()];
      const token = await app.login(person);
      for (const [route, as] of [
        ['login', { token: person.jwt }],
        ['verify', {}],
        ['verify', { token }],
        ['verify', { token: other.jwt }],
      ]) {
        const assertion = await app.sign(person, {}, required);
        await app.refuses(() => app.post(route, assertion, as), 401, 'user_not_verified');
      }
      bodyOf(await app.post('verify', await app.sign(person, {}, required), { token: person.jwt }));
      bodyOf(await app.post('login', await app.sign(person, {}, required)));
    });

    it("starts to count for a passkey at a verified use beside the app's login, and not at an unverified use", async () => {
      const person = await app.enrol({ userVerified: false });
      await app.prove(person);
      expect((await app.stored(person.passkey)).uvInitialized).toBe(false);
      bodyOf(await app.post('verify', await app.sign(person), { token: person.jwt }));
      expect((await app.stored(person.passkey)).uvInitialized).toBe(true);
    });
  });

  describe('counters', () => {
    it('lets zero stay zero, and a counter reach 2^32 - 1', async () => {
      const person = await app.enrol();
      for (const counter of [0, 0, 2 ** 32 - 1]) await app.login(person, { counter });
      expect((await app.stored(person.passkey)).counter).toBe(2 ** 32 - 1);
    });

    it('changes nothing for a forged assertion with a low counter', async () => {
      const person = await app.enrol({ counter: 10 });
      const forged = forge(await app.options(), person.passkey.credential_id, { counter: 1 });
      await app.refuses(() => app.post('login', forged), 401, 'invalid_signature');
    });

    it.each([11, 5, 0])(
      'disables a passkey whose counter goes from 11 to %i, and ends its tokens',
      async (counter) => {
        const person = await app.enrol({ counter: 10 });
        const token = await app.login(person);
        expectRefusal(
          await app.post('login', await app.sign(person, { counter })),
          401,
          'counter_regressed',
        );
        expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
        const honest = await app.sign(person, { counter: 99 });
        await app.refuses(() => app.post('login', honest), 401, 'passkey_disabled', {
          spends: true,
        });
        const forged = forge(await app.options(), person.passkey.credential_id);
        await app.refuses(() => app.post('login', forged), 401, 'invalid_signature');
      },
    );

    it('forgets the counter of a passkey that is enabled again, and then counts anew', async () => {
      const person = await app.enrol({ counter: 10 });
      const logIn = async (counter) => app.post('login', await app.sign(person, { counter }));
      expectRefusal(await logIn(3), 401, 'counter_regressed');
      await app.nest.get(PasskeyService).enable(person.id, person.passkey);
      bodyOf(await logIn(4));

      // It is enabled already, so this changes nothing.
      await app.nest.get(PasskeyService).enable(person.id, person.passkey);
      expectRefusal(await logIn(4), 401, 'counter_regressed');
    });

    it('only refuses an assertion that was overtaken', async () => {
      const person = await app.enrol();
      const [first, second] = [await app.sign(person), await app.sign(person)];
      advanceClock(10);
      bodyOf(await app.post('login', second));
      await app.refuses(() => app.post('login', first), 401, 'counter_regressed', { spends: true });
    });

    it('keeps the highest counter of parallel logins, and disables nothing', async () => {
      const person = await app.enrol();
      const assertions = await Promise.all(Array.from({ length: 10 }, () => app.sign(person)));
      advanceClock(10);
      await Promise.all(assertions.reverse().map((assertion) => app.post('login', assertion)));
      expect(await app.stored(person.passkey)).toMatchObject({ counter: 10, enabled: true });
    });

    it("only refuses with onClone: 'reject'", async () => {
      const person = await app.enrol({ counter: 10 });
      await withApp(
        { database: app.database, users: User, options: { onClone: 'reject' } },
        async (lenient) => {
          const assertion = await lenient.sign(person, { counter: 3 });
          await lenient.refuses(() => lenient.post('login', assertion), 401, 'counter_regressed', {
            spends: true,
          });
        },
      );
    });
  });
});
