import { PasskeyAccountService } from 'nestjs-passkey';
import { withAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';

const config = (options) => ({ engine: SQLITE, options });

it('with a user provider, leaves nothing to a new user who gets the same id and email', () => {
  const users = new Map([['7', { id: '7', email: 'seven@acme.example' }]]);
  const options = {
    signUp: false,
    users: class Users {
      findById = (id) => users.get(id);
      findByEmail = () => users.get('7');
    },
    deleteAccount: class DeleteAccount {
      delete = ({ id }) => users.delete(id);
    },
  };
  return withAccountApp(config(options), async (app) => {
    const user = users.get('7');
    const link = () => app.nest.get(PasskeyAccountService).enrollmentLink('7');
    const [first, second] = [await link(), await link()].map((address) => address.split('=')[1]);
    const { device } = await app.redeem(first);
    bodyOf(
      await app.send('DELETE', 'account', undefined, { token: await app.login({ device }) }),
      204,
    );
    expect(users.size).toBe(0);
    users.set('7', user);
    expectRefusal(await app.post('login', await app.sign({ device })), 401, 'unknown_credential');
    expectRefusal(
      await app.post('register/options', {}, { token: second }),
      401,
      'unauthenticated',
    );
    await expect(withAccountApp(config({ ...options, deleteAccount: true }))).rejects.toThrow(
      'deleteAccount must be a class',
    );
  });
});
