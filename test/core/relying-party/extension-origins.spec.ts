import { useApp } from '../../support/app.js';
import { bodyOf, cookiesOf, newDevice, ORIGIN } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const EXTENSIONS = [`chrome-extension://${'ab'.repeat(16)}`, `moz-extension://${'cd'.repeat(32)}`];

describe.each(EXTENSIONS)('the browser extension %s', (origin) => {
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: {
      cookie: true,
      relyingParty: { id: 'acme.example', origins: [ORIGIN, ...EXTENSIONS] },
    },
  });

  it('registers a passkey that also works on the site, and signs in with it', async () => {
    const person = { ...(await app.signUp()), device: newDevice({ origin }) };
    const as = { token: person.jwt, origin };
    const options = bodyOf(
      await app.post('register/options', { app_url: `${origin}/popup.html` }, as),
    );
    bodyOf(await app.post('register', person.device.create(options), as));
    const cookie = cookiesOf(await app.post('login', await app.sign(person), { origin }));
    expect(cookie).toMatch(/^__Host-passkey=/);
    expect(bodyOf(await app.get('/me', { cookie })).id).toBe(person.id);
    bodyOf(await app.post('login', await app.sign(person, { origin: ORIGIN })));
  });

  it('does not let another extension in', async () => {
    const person = await app.enrol();
    const assertion = await app.sign(person, { origin: `${origin}a` });
    await app.refuses(() => app.post('login', assertion), 401, 'origin_mismatch');
  });
});
