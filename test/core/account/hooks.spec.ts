import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import { newEmail, useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf } from '../../support/client.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { runOn } from '../../support/sql-storage.js';
import { rollBack } from '../../support/transactions.js';
import { User } from '../../support/user.entity.js';

describeOnEachStorage('the hooks', (engine) => {
  let calls, afterWrite;
  beforeEach(() => ([calls, afterWrite] = [[], undefined]));

  async function rename({ manager, ...context }) {
    calls.push(context);
    const sql = `UPDATE ${app.dataSource.driver.escape('user')} SET name = 'Hooked' WHERE id = ${context.userId}`;
    await (engine.isSql ? runOn(manager, sql) : manager.query(sql));
    afterWrite?.();
  }
  class Hooks {
    duringSignUp = rename;
    duringRecovery = rename;
    duringLockDown = rename;
  }
  const app = useAccountApp({ engine, users: User, options: { hooks: Hooks } });

  /** Each gives what makes the change for an email, and what its hook must get. */
  const CHANGES = {
    'sign-up': async (email) => [
      await app.prepare(await app.signUpToken(email)),
      { emailVerified: true },
    ],
    async recovery(email) {
      const token = await app.recoveryToken(await app.enrol(undefined, { email }));
      return [await app.prepare(token), { method: 'email' }];
    },
    async 'lock-down by the user'(email) {
      const token = await app.login(await app.enrol(undefined, { email }));
      return [() => app.post('lock-down', {}, { token }), { by: 'user' }];
    },
    async 'lock-down by the app'(email) {
      const { id } = await app.enrol(undefined, { email });
      const lockDown = () => app.nest.get(PasskeyAccountService).lockDown(id);
      return [
        () =>
          lockDown().then(
            () => ({ status: 204 }),
            () => ({ status: 500 }),
          ),
        { by: 'app' },
      ];
    },
  };

  describe.each(Object.keys(CHANGES))('of a %s', (name) => {
    it('write in its transaction', async () => {
      const email = newEmail();
      const [change, context] = await CHANGES[name](email);
      expect((await change()).status).toBeLessThan(300);
      const [user] = await app.usersWith(email);
      expect([user.name, calls]).toEqual(['Hooked', [{ userId: String(user.id), ...context }]]);
    });

    it('undo it and their own write if they throw', async () => {
      const email = newEmail();
      const [change] = await CHANGES[name](email);
      await app.takeMails();
      const state = async () => [await app.usersWith(email), await app.rows(['credentials'])];
      const before = await state();
      afterWrite = () => {
        throw new Error('The hook has failed.');
      };
      bodyOf(await change(), 500);
      expect([await state(), await app.takeMails()]).toEqual([before, []]);
    });
  });
});

it('refuses a class of hooks that has none', async () => {
  class Misspelt {
    onRecovery() {}
  }
  const start = withAccountApp({ engine: SQLITE, users: User, options: { hooks: Misspelt } });
  await expect(start).rejects.toThrow(/hooks needs a method/);
});

it("on SQLite, emits nothing for a change that the app's own transaction rolls back", () =>
  withAccountApp({ engine: SQLITE, users: User }, async (app) => {
    const [{ id }, heard] = [await app.enrol(), app.listenTo('removed')];
    await rollBack(app.dataSource, () => app.nest.get(PasskeyService).removeAll(id));
    expect(heard).toEqual([]);
  }));
