import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import {
  adjustablePolicy,
  newEmail,
  useAccountApp,
  withAccountApp,
} from '../../support/accounts.js';
import { bodyOf } from '../../support/client.js';
import { describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';

// This file must not load a user entity, which would tie the package's tables to it.

const directory = [];
let beforeCreate;

class DirectoryUsers {
  findById = (id) => directory.find((user) => user.id === id);
  findByEmail = (email) => directory.find((user) => user.email === email);
}

class DirectorySignUp {
  async create({ email, name }) {
    await beforeCreate?.();
    if (directory.some((user) => user.email === email)) throw new Error('E11000 duplicate key');
    return directory[directory.push({ id: `User-${directory.length}`, email, name }) - 1];
  }
}

describeOnEachDatabase('sign-up with users outside the database', (engine) => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const app = useAccountApp({
    engine,
    options: { users: DirectoryUsers, signUp: DirectorySignUp, policies: [AdjustablePolicy] },
  });

  it('lets a user whose first passkey was not stored in by mail', async () => {
    const email = newEmail();
    rules.registration = () => Promise.reject(new Error('crash'));
    bodyOf(await (await app.prepare(await app.signUpToken(email)))(), 500);
    rules.registration = undefined;
    const { token } = await app.redeem(await app.recoveryToken({ email }), { login: true });
    expect(bodyOf(await app.get('/me', { token })).email).toBe(email);
  });

  it("answers account_exists if the app's store refuses the email as taken", async () => {
    const email = newEmail();
    const register = await app.prepare(await app.signUpToken(email));
    beforeCreate = () => ((beforeCreate = undefined), directory.push({ id: 'Rival', email }));
    await app.refuses(register, 409, 'account_exists', { spends: true });
  });

  it('lets a password add the first passkey of an id that differs from another only in letter case', async () => {
    for (const id of ['twin', 'TWIN']) {
      directory.push({ id, email: newEmail() });
      await app.redeem(jwt.sign({ id }));
    }
    expect(await app.nest.get(PasskeyService).list('TWIN')).toHaveLength(1);
  });

  it('keeps the codes of two ids apart that differ only in letter case', async () => {
    const person = await app.redeem(await app.signUpToken(), { login: true });
    const [code] = await app.newCodes(person);
    await app.nest.get(PasskeyAccountService).removeRecoveryCodes(person.user.id.toLowerCase());
    await app.redeem(await app.tokenForCode(person.user, code));
  });
});

describe('sign-up with users outside the database', () => {
  const withDirectory = (options, work?) =>
    withAccountApp({ engine: SQLITE, options: { users: DirectoryUsers, ...options } }, work);

  it('needs a class, and recovery by mail', async () => {
    await expect(withDirectory({ signUp: true })).rejects.toThrow('signUp must be a class');
    await expect(
      withDirectory({ signUp: DirectorySignUp, recovery: { codes: true } }),
    ).rejects.toThrow('signUp needs recovery: { email: true }');
  });

  it('adds nothing to a user whom a class has found, and not created', () => {
    let rival;
    class FindOrCreate {
      create = ({ email }) => Object.assign(rival, { email });
    }
    return withDirectory({ signUp: FindOrCreate }, async (app) => {
      directory.push((rival = { id: 'Found', email: newEmail() }));
      await app.redeem(await app.recoveryToken(rival));
      await app.refuses(await app.prepare(await app.signUpToken()), 409, 'account_exists', {
        spends: true,
      });
    });
  });
});
