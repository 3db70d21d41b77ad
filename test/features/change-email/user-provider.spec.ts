import { PasskeyAccountService } from 'nestjs-passkey';
import { newEmail, withAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';

const config = (options) => ({
  engine: SQLITE,
  options: { confirmEmailUrl: '/confirm', ...options },
});

async function tryChange(app, email = newEmail()) {
  const member = await app.newMember();
  const link = await app.emailChangeToken(member, email);
  const send = () => app.post('email/confirm', { token: link }, { token: member.token });
  return { member, send, email };
}

/** Users in a store outside the module's database, which refuses a duplicate with an error of its own. */
function directory() {
  const users = [];
  const byEmail = (email) => users.find((user) => user.email === email);
  const options = {
    users: class Users {
      findById = (id) => users.find((user) => user.id === id);
      findByEmail = byEmail;
    },
    signUp: class SignUp {
      create = (user) => users[users.push({ ...user, id: `u${users.length}` }) - 1];
    },
    changeEmail: class ChangeEmail {
      change(user, email) {
        directory.beforeChange?.(email);
        if (byEmail(email)) throw new Error('E11000');
        user.email = email;
      }
    },
  };
  return { users, options };
}

it('the app does not start with changeEmail: true and a user provider', () =>
  expect(
    withAccountApp({ ...config({ ...directory().options, changeEmail: true }) }),
  ).rejects.toThrow('changeEmail must be a class'));

describe('with a user provider', () => {
  it('the old address is told, although the class changes the user object itself', () => {
    const { users, options } = directory();
    return withAccountApp(config(options), async (app) => {
      const { member, send, email } = await tryChange(app);
      bodyOf(await send(), 204);
      expect(users[0].email).toBe(email);
      expect(await app.takeMails()).toEqual([
        expect.objectContaining({ kind: 'email_changed', to: member.email }),
      ]);
      expect((await app.mailsFor('recover', { email }))[0].kind).toBe('recovery_delayed');
    });
  });

  it('recovery is delayed even if the class stores another form of the address', () => {
    const { options } = directory();
    class WithoutTag {
      change = (user, email) => (user.email = email.replace(/\+.*@/, '@'));
    }
    return withAccountApp(config({ ...options, changeEmail: WithoutTag }), async (app) => {
      bodyOf(await (await tryChange(app, 'new+tag@acme.example')).send(), 204);
      expect((await app.mailsFor('recover', { email: 'new@acme.example' }))[0].kind).toBe(
        'recovery_delayed',
      );
    });
  });

  it('erase ends the delay, which would otherwise hold for a new user with that id and email', () =>
    withAccountApp(config(directory().options), async (app) => {
      const { member, send, email } = await tryChange(app);
      bodyOf(await send(), 204);
      await app.nest.get(PasskeyAccountService).erase(member.id);
      expect((await app.mailsFor('recover', { email }))[0].kind).toBe('recovery');
    }));

  it("the store's own error for an address that was just taken becomes account_exists", () => {
    const { users, options } = directory();
    return withAccountApp(config(options), async (app) => {
      const { send } = await tryChange(app);
      directory.beforeChange = (email) => users.push({ id: 'rival', email });
      expectRefusal(await send(), 409, 'account_exists');
    });
  });
});
