import { withApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';

it("the app's global pipes get no argument of the package's routes", () => {
  const seen = [];
  const pipe = { transform: (value) => void seen.push(value) };
  const config = {
    engine: SQLITE,
    users: User,
    options: { cookie: true, pages: true, loginResponse: (_, { token }) => ({ token }) },
    orm: { autoLoadEntities: true },
    module: { imports: optionalModules() },
    configure: (nest) => nest.useGlobalPipes(pipe),
  };
  return withApp(config, async (app) => {
    const person = await app.enrol();
    const as = { token: await app.login(person) };
    await app.prove(person);
    for (const path of ['', 'signals', 'client.js', 'ui/login', 'ui/manage'])
      bodyOf(await app.get(path, as));
    bodyOf(await app.send('PATCH', `${person.passkey.id}`, { label: 'Key' }, as));
    bodyOf(await app.send('PUT', '/api/autofill/profile', { phone: '1' }, as));
    bodyOf(await app.post('/api/app-attest/challenge'));
    bodyOf(await app.post('logout', undefined, as), 204);
    expect(seen).toHaveLength(0);
  });
});
