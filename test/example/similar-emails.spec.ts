import { DataSource } from 'typeorm';
import { CreateUsers } from '../../example/create-users.migration.js';
import { hashPassword } from '../../example/auth/passwords.js';
import { bodyOf, newDevice } from '../support/client.js';
import { createDatabase, describeOnEachDatabase } from '../support/databases.js';
import { ACCOUNT, useExamples } from './account.js';

describeOnEachDatabase('the example, with a user of release 0.2.0 at exämple.com,', (engine) => {
  const earlier = { ...ACCOUNT, name: 'Earlier user', email: 'jose@exämple.com' };
  let database;
  beforeEach(async () => {
    database = await createDatabase(engine, { mysql: 'COLLATE utf8mb4_general_ci' });
    const source = new DataSource({ ...database.options, migrations: [CreateUsers] });
    await (await source.initialize()).runMigrations();
    const hash = await hashPassword(earlier.password);
    await source
      .query(
        `INSERT INTO users VALUES (100, '${earlier.name}', '${earlier.email}', '${hash}', FALSE)`,
      )
      .finally(() => source.destroy());
  });
  const start = useExamples();
  afterEach(() => database.drop());

  it('gives each similar email a password account of its own', async () => {
    const example = await start({ DATABASE_URL: database.url });
    const later = ['jose@example.com', 'josé@example.com', 'ｊose@example.com'].map(
      (email, index) => ({ ...ACCOUNT, name: `Later user ${index}`, email }),
    );
    for (const account of later) bodyOf(await example.post('/auth/signup', account));
    for (const account of [earlier, ...later])
      expect(bodyOf(await example.post('/auth/login', account)).user.name).toBe(account.name);
    bodyOf(await example.post('/auth/signup', { ...ACCOUNT, email: 'JOSE@example.com' }), 409);
  });

  it('lets jose@example.com sign up by mail', async () => {
    const example = await start({ DATABASE_URL: database.url });
    bodyOf(await example.post('signup', { email: 'jose@example.com' }), 202);
    const [mail, token] = await example.printed(/To: (?:.*?#token=([\w-]+)|.*already)/s);
    expect(mail).toContain('Finish creating');
    const person = { device: newDevice({ origin: example.url }) };
    await example.register(person, {}, { token });
    const assertion = await example.sign(person, {}, { email: 'Jose@Example.com' });
    expect(bodyOf(await example.post('login', assertion)).user.email).toBe('jose@example.com');
  });
});
