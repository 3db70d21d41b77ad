import { bodyOf, Client, cookiesOf, expectRefusal, forge, newDevice } from '../support/client.js';
import { createDatabase, describeOnEachDatabase } from '../support/databases.js';
import { ACCOUNT, enrol, useExamples } from './account.js';

describeOnEachDatabase("the example's members' area", (engine) => {
  let database;
  beforeEach(async () => (database = await createDatabase(engine)));
  const start = useExamples();
  afterEach(() => database.drop());

  it('has accounts and a cookie of its own, and changes no bearer answer', async () => {
    const example = await start({ DATABASE_URL: database.url });
    const user = await enrol(example);
    const login = await example.post('login', await example.sign(user));
    const { token } = bodyOf(login);
    expect([token, login.headers['set-cookie']]).toEqual([expect.any(String), undefined]);
    const unknown = forge(await example.options(), 'A'.repeat(22), { origin: example.url });
    expectRefusal(await example.post('login', unknown), 401, 'unknown_credential');

    const members = new Client(example.url, '/members/passkeys');
    bodyOf(await members.post('signup', { email: ACCOUNT.email }), 202);
    const [, link] = await example.printed(/members\/passkeys\/ui\/enroll#token=([\w-]+)/);
    const member = { device: newDevice({ origin: example.url }) };
    const credential = await members.create(member, {}, { token: link });
    bodyOf(
      await members.post('register', { ...credential, fields: { terms: true } }, { token: link }),
    );
    const cookie = cookiesOf(await members.post('login', await members.sign(member)));

    bodyOf(await example.get('/members', { cookie }));
    bodyOf(await example.get('/me', { token }));
    expectRefusal(await example.get('/members', { token }), 401, 'unauthenticated');
    expectRefusal(await example.get('/me', { cookie }), 401, 'unauthenticated');
  });
});
