import { gate, newEmail, outcomesOf, withAccountApp } from '../../support/accounts.js';
import { describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describeOnEachDatabase("sign-ups that hang in the app's code", (engine) => {
  it('are rolled back after databaseTimeoutMs, block nobody, and write nothing later', () => {
    const hang = gate();
    const lateWrites = [];
    class HangingSignUp {
      async create({ email, name }, manager) {
        const user = await manager.save(User, { email, name });
        if (name !== 'Hangs') return user;
        if (engine === SQLITE) return hang.wait();
        const write = (nested) => nested.insert(User, { email: `late${email}`, name });
        lateWrites.push(manager.transaction((nested) => hang.wait().then(() => write(nested))));
        return lateWrites.at(-1);
      }
    }
    const options = { signUp: HangingSignUp, databaseTimeoutMs: 2000 };
    return withAccountApp({ engine, users: User, options }, async (app) => {
      const sends = [];
      for (let count = 0; count < (engine === SQLITE ? 1 : 5); count++)
        sends.push(await app.prepare(await app.signUpToken(newEmail(), 'Hangs')));
      expect(new Set(await outcomesOf(sends))).toEqual(new Set(['500']));
      await app.redeem(await app.signUpToken(newEmail(), 'Works'));
      hang.open();
      for (const { status } of await Promise.allSettled(lateWrites))
        expect(status).toBe('rejected');
      expect(await app.dataSource.getRepository(User).find()).toMatchObject([{ name: 'Works' }]);
    });
  });
});
