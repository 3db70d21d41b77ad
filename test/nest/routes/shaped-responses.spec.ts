import { PasskeyService } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { withAccountApp } from '../../support/accounts.js';
import { bodyOf, cookiesOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

const base = { engine: SQLITE, users: User };

describe('the options that shape answers', () => {
  let shape;
  beforeEach(() => (shape = (body) => body));
  const option = (...parts) => shape(...parts);
  const app = useApp({
    ...base,
    options: { registerResponse: option, updateResponse: option, deleteResponse: option },
  });

  /** Adds, renames and deletes a passkey, and gives the three answers. */
  async function changeThrice(person) {
    const as = { token: person.jwt };
    const added = await app.post('register', await app.create(person), as);
    const [{ id }] = bodyOf(await app.get('', as));
    as.proof = await app.prove(person);
    const renamed = await app.send('PATCH', `${id}`, { label: 'Work' }, as);
    const deleted = await app.send('DELETE', `${id}`, undefined, as);
    expect(await app.stored({ id })).toBeNull();
    return [added, renamed, deleted];
  }

  it('get the usual body, the user and the exchange, and may be async', async () => {
    const person = await app.signUp();
    shape = async ({ passkey }, { user, request, response }) => {
      response.header('X-Method', request.method);
      return { label: passkey.label, owner: user.name };
    };
    const answers = await changeThrice(person);
    expect(answers.map(({ status, headers, body }) => [status, headers['x-method'], body])).toEqual(
      [
        [200, 'POST', { label: 'Passkey', owner: person.name }],
        [200, 'PATCH', { label: 'Work', owner: person.name }],
        [200, 'DELETE', { label: 'Work', owner: person.name }],
      ],
    );
  });

  it.each([undefined, null])('make a 204 by returning %s', async (nothing) => {
    shape = () => nothing;
    const answers = await changeThrice(await app.signUp());
    expect(answers.map(({ status, body }) => [status, body])).toEqual(Array(3).fill([204, '']));
  });

  it('may not return text, which Express would send as HTML, but the change is kept', async () => {
    shape = ({ passkey }) => `Saved ${passkey.label}`;
    const answers = await changeThrice(await app.signUp());
    expect(answers.map(({ status }) => status)).toEqual([500, 500, 500]);
    expect(app.logs.join()).toContain('deleteResponse must return an object');
  });

  it('do not see a refusal', async () => {
    const { jwt: token, passkey } = await app.enrol();
    shape = () => ({ shaped: true });
    const remove = (id) => () => app.send('DELETE', `${id}`, undefined, { token });
    await app.refuses(remove(passkey.id), 403, 'passkey_required');
    await app.refuses(remove(0), 404, 'passkey_not_found');
  });
});

describe('registerResponse with login: true', () => {
  it('gets what loginResponse made, and leaves the cookie set', () => {
    const options = {
      cookie: true,
      loginResponse: (body) => ({ ...body, role: 'member' }),
      registerResponse: (body, { user }) => ({ data: body, welcome: user.email }),
    };
    return withAccountApp({ ...base, options }, async (app) => {
      const send = await app.prepare(await app.signUpToken('new@acme.example'));
      const answer = await send({ login: true });
      const { data, welcome } = bodyOf(answer);
      expect(Object.keys(data).sort()).toEqual(['expires_at', 'passkey', 'role', 'user']);
      expect(welcome).toBe('new@acme.example');
      bodyOf(await app.get('/me', { cookie: cookiesOf(answer) }));
    });
  });

  it('cannot mint a JWT that vouches for a PIN which the new passkey gets later', () => {
    const registerResponse = (body, { user }) => ({ ...body, jwt: jwt.sign({ id: user.id }) });
    return withAccountApp({ ...base, options: { registerResponse } }, async (app) => {
      const { id } = await app.signUp();
      const token = await app.nest.get(PasskeyService).createEnrollment(id, { login: true });
      const person = await app.redeem(token, { login: true, settings: { userVerified: false } });
      const assertion = await app.sign(person, undefined, { user_verification: 'required' });
      const answer = await app.post('verify', assertion, { token: person.jwt });
      expectRefusal(answer, 401, 'user_not_verified');
      expect((await app.stored(person.passkey)).uvInitialized).toBe(false);
    });
  });
});
