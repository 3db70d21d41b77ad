import { Inject, Injectable, Module } from '@nestjs/common';
import { PasskeyService } from 'nestjs-passkey';
import { signInWithPasskey } from 'nestjs-passkey/testing';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { describeOnEachDatabase } from '../../support/databases.js';
import { ALL_MIGRATIONS, optionalModules } from '../../support/everything.js';
import { jwt } from '../../support/jwt.js';

const directory = new Map();

@Module({ providers: [{ provide: 'directory', useValue: directory }], exports: ['directory'] })
class DirectoryModule {}

@Injectable()
class DirectoryUsers {
  constructor(@Inject('directory') private users) {}

  findById(id) {
    return this.users.get(id);
  }

  // Looser than it should be, as a search service may be.
  async findByEmail(email) {
    return [...this.users.values()].find((user) => user.email.startsWith(email));
  }
}

describeOnEachDatabase('a user provider', (engine) => {
  const app = useApp({
    engine,
    createWith: { mysql: 'CHARACTER SET latin1' },
    orm: {
      synchronize: false,
      autoLoadEntities: true,
      migrations: ALL_MIGRATIONS,
      migrationsRun: true,
    },
    module: { imports: optionalModules() },
    options: { users: DirectoryUsers, imports: [DirectoryModule] },
  });

  async function enrol(id, email) {
    directory.set(id, { id, name: 'Someone', email, role: 'admin' });
    const person = { jwt: jwt.sign({ id }), device: newDevice() };
    return { ...person, passkey: await app.register(person) };
  }

  it('has migrations that leave no schema difference', async () => {
    expect((await app.dataSource.driver.createSchemaBuilder().log()).upQueries).toEqual([]);
  });

  it("signs in by email, and hands the provider's own object to the route", async () => {
    const person = await enrol('ユーザー', 'one@acme.example');
    const { token } = bodyOf(
      await app.post('login', await app.sign(person, {}, { email: 'ONE@acme.example' })),
    );
    expect(bodyOf(await app.get('/me', { token }))).toEqual(directory.get('ユーザー'));
    expect((await app.options({ email: 'one@' })).allowCredentials).not.toContainEqual(
      expect.objectContaining({ id: person.passkey.credential_id }),
    );
  });

  it.each([
    [7, 7],
    [2n ** 60n, String(2n ** 60n)],
  ])('takes the id %p, which is not text', async (id, answered) => {
    directory.set(String(id), { id, name: 'Someone', email: `${id}@acme.example` });
    const person = { jwt: jwt.sign({ id: answered }), device: newDevice() };
    await app.register(person);
    const { user, token } = bodyOf(await app.post('login', await app.sign(person)));
    expect(user.id).toBe(answered);
    expect(bodyOf(await app.get('', { token }))).toHaveLength(1);
    bodyOf(await app.send('PUT', '/api/autofill/profile', { phone: '1' }, { token }));
    const { passkey } = await signInWithPasskey(app.nest, id);
    expect(passkey.userId).toBe(String(id));
    expect(await app.nest.get(PasskeyService).removeAll(id)).toBe(2);
  });

  it('keeps apart ids that differ only by case or a trailing space', async () => {
    const people = [
      await enrol('abc', 'a@acme.example'),
      await enrol('ABC', 'b@acme.example'),
      await enrol('abc ', 'c@acme.example'),
    ];
    for (const { jwt: token, passkey } of people)
      expect(bodyOf(await app.get('', { token }))).toEqual([passkey]);
  });

  it('ends the tokens and logins of a user that it no longer finds', async () => {
    const person = await enrol('gone', 'gone@acme.example');
    const token = await app.login(person);
    directory.delete('gone');
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expectRefusal(await app.post('login', await app.sign(person)), 401, 'unknown_credential');
  });
});
