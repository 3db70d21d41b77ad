import { SECRET } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { ACCOUNT, useExamples } from './account.js';

describe('the example in production, without SMTP_URL,', () => {
  const start = useExamples();

  it.each([
    ['signup', 'new@acme.example', 'production'],
    ['recover', ACCOUNT.email, 'Production'],
  ])('prints no link for /%s, and says that no mail was sent', async (route, email, NODE_ENV) => {
    const example = await start({ NODE_ENV, PASSKEY_SECRET: SECRET });
    bodyOf(await example.post('/auth/signup', ACCOUNT));
    bodyOf(await example.post(route, { email }), 202);
    await example.printed(/\[Mail\].*\n/);
    expect(example.output).not.toMatch(/#token=|pke_/);
    expect(example.output).toContain('was not sent, because SMTP_URL is not set');
  });
});
