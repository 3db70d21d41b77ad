import { ForbiddenException } from '@nestjs/common';
import { HasPasskeys } from 'nestjs-passkey';
import { BeforeUpdate, Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { newEmail, withAccountApp } from '../../support/accounts.js';
import { bodyOf } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';

@Entity()
class User {
  @PrimaryGeneratedColumn() id: number;
  @Column({ unique: true }) email: string;
  @Column({ default: '' }) nickname: string;
  @Column({ default: 0 }) updates: number;
  @HasPasskeys() passkeys;

  @BeforeUpdate() count() {
    this.updates += 1;
  }
}

const config = (options?) => ({
  engine: SQLITE,
  users: User,
  options: { changeEmail: true, confirmEmailUrl: '/confirm', ...options },
});

async function tryChange(app, email = newEmail()) {
  const member = await app.newMember();
  const link = await app.emailChangeToken(member, email);
  const send = () => app.post('email/confirm', { token: link }, { token: member.token });
  return { member, send, email };
}

it.each([
  [{ mailer: undefined, recovery: false }, 'changeEmail needs a mailer'],
  [{ confirmEmailUrl: undefined }, 'confirmEmailUrl is required without pages'],
  [{ confirmEmailUrl: undefined, pages: { enrollOnly: true } }, 'confirmEmailUrl is required'],
  [{ confirmEmailUrl: '/confirm#done' }, 'confirmEmailUrl must have no # part'],
  [
    { signUp: false, users: { entity: User, email: 'nickname' } },
    'changeEmail needs a unique index on User.nickname',
  ],
  [{ signUp: false, users: { entity: User, email: 'id' } }, "that is the user's id"],
  [{ changeEmail: 'yes' }, 'changeEmail must be true, false or a class'],
  [{ changeEmail: class Empty {} }, 'changeEmail needs a change method'],
  [
    { signUp: false, recovery: false, routes: false, sessionRoutes: false },
    'changeEmail needs the routes',
  ],
])('the app does not start with %j', (options, message) =>
  expect(withAccountApp(config(options))).rejects.toThrow(message),
);

it("with true, the entity's own listeners run", () =>
  withAccountApp(config(), async (app) => {
    const { send, email } = await tryChange(app);
    bodyOf(await send(), 204);
    expect(await app.dataSource.getRepository(User).find()).toEqual([
      expect.objectContaining({ email, updates: 1 }),
    ]);
  }));

it.each([
  ['refuses', 403, () => Promise.reject(new ForbiddenException())],
  [
    'stores another address',
    500,
    (user, email, manager) => manager.update(User, user.id, { email: `x${email}` }),
  ],
])('if the class %s, nothing changes and nobody is told', (_, status, change) =>
  withAccountApp(
    config({
      changeEmail: class ChangeEmail {
        change = change;
      },
    }),
    async (app) => {
      const { member, send } = await tryChange(app);
      const before = await app.rows();
      bodyOf(await send(), status);
      expect([await app.emailOf(member), await app.rows(), await app.takeMails()]).toEqual([
        member.email,
        before,
        [],
      ]);
    },
  ),
);
