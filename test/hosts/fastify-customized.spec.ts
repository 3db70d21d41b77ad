import { execFileSync } from 'node:child_process';
import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { startExample } from '../support/example.js';
import { jwt } from '../support/jwt.js';

describe('customized routes on Fastify', () => {
  let app;
  beforeAll(async () => {
    const main = 'build/test/fastify-customized-app.js';
    execFileSync('node_modules/.bin/esbuild', [
      'test/hosts/fastify-customized-app.ts',
      '--bundle',
      '--packages=external',
      '--platform=node',
      '--format=esm',
      '--log-level=error',
      `--tsconfig-raw=${JSON.stringify({ compilerOptions: { experimentalDecorators: true } })}`,
      `--outfile=${main}`,
    ]);
    app = await startExample({}, { main });
  });
  afterAll(() => app?.stop());
  const evil = { origin: 'https://evil.example' };

  it("take a password, from the app's own site only", async () => {
    const logIn = (password, as?) => app.post('login', { email: 'ann@acme.example', password }, as);
    expectRefusal(await logIn('wrong'), 401, 'unauthenticated');
    expectRefusal(await logIn('right', evil), 401, 'origin_mismatch');
    expect(jwt.verify(bodyOf(await logIn('right')).token).id).toBe('ann');
  });

  it('send shaped answers with the status that fits', async () => {
    const person = { jwt: jwt.sign({ id: 'bob' }), device: newDevice() };
    const as = { token: person.jwt };
    const { passkey, owner } = bodyOf(await app.post('register', await app.create(person), as));
    expect(owner).toBe('bob');
    as.proof = await app.prove(person);
    expect(bodyOf(await app.send('PATCH', `${passkey.id}`, { label: 'Work' }, as), 204)).toBe('');
    const answer = await app.send('DELETE', `${passkey.id}`, undefined, as);
    expect(bodyOf(answer)).toEqual({ deleted: 'Work' });
  });

  it("reach the app's replacements, which keep the protections", async () => {
    expect(bodyOf(await app.send('DELETE', 'sessions'))).toEqual({ own: 'sessions' });
    expect(bodyOf(await app.post('logout', {}, { 'x-key': 'a' }), 201)).toEqual({ own: 'logout' });
    expectRefusal(await app.post('logout', {}, { 'x-key': 'A' }), 429, 'rate_limited');
    expectRefusal(await app.post('logout', {}, evil), 401, 'origin_mismatch');
    expectRefusal(await app.post('logout', undefined, { raw: '{' }), 400, 'validation_failed');
  });
});
