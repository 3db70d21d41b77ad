import { bodyOf } from '../support/client.js';
import { ACCOUNT, enrol, useExamples } from './account.js';

describe('a lock-down in the example', () => {
  const start = useExamples();

  it('ends the password and its tokens, and lets the owner in with their passkey', async () => {
    const example = await start();
    const person = await enrol(example);
    const { status } = await example.post('lock-down', {}, { token: await example.login(person) });
    expect(status).toBe(204);
    await example.printed(/Subject: .*locked down/);

    bodyOf(await example.post('/auth/login', ACCOUNT), 401);
    bodyOf(await example.get('sessions', { token: person.jwt }), 401);
    bodyOf(await example.get('/me', { token: await example.login(person) }));
  });
});
