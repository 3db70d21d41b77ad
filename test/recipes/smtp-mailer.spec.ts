import { SmtpMailer } from '../../docs/recipes/smtp-mailer.js';
import { User } from '../../docs/recipes/user.entity.js';
import { useAccountApp } from '../support/accounts.js';
import { SQLITE } from '../support/databases.js';
import { useSmtpServer } from '../support/smtp.js';

describe('the recipe for nodemailer', () => {
  const smtp = useSmtpServer();
  beforeAll(
    () =>
      void Object.assign(process.env, {
        SMTP_URL: smtp.url,
        MAIL_FROM: 'Acme <accounts@acme.example>',
      }),
  );
  const mailText = { passkey_added: { body: 'Hello {name},\n\nThe passkey “{label}” was added.' } };
  const app = useAccountApp({
    engine: SQLITE,
    users: User,
    options: { mailer: SmtpMailer, mailText },
  });
  const delivered = async () => (await app.takeMails(), smtp.mails.splice(0));
  const tokenIn = (content) => /#token=([\w-]+)/.exec(content)[1];

  it('delivers the links for sign-up and recovery, and notices that keep hostile text as text', async () => {
    const email = "o'zoë+passkeys@acme.example";
    await app.post('signup', { email, name: 'Zoë <b>' });
    const [signUp] = await delivered();
    expect(signUp).toMatchObject({
      recipients: [email],
      from: { value: [{ address: 'accounts@acme.example' }] },
    });
    expect(tokenIn(signUp.html)).toBe(tokenIn(signUp.text));

    await app.redeem(tokenIn(signUp.text), { label: 'Key\r\n.\r\nRCPT TO:<x@evil.example>' });
    const [notice, ...others] = await delivered();
    expect([notice.recipients, others]).toEqual([[email], []]);
    expect(notice.text).toContain(
      'Hello Zoë <b>,\n\nThe passkey “Key . RCPT TO:<x@evil.example>” was added',
    );
    expect(notice.html).not.toContain('<b>');

    await app.post('recover', { email });
    const { token } = await app.redeem(tokenIn((await delivered())[0].html), { login: true });
    expect([await app.statusOf(token), (await delivered()).length]).toEqual([200, 1]);
  });

  it('logs a mail that the server refuses', async () => {
    await app.mailsFor('signup', { email: 'refused@acme.example' });
    expect([smtp.mails, app.logs.join()]).toEqual([[], expect.stringContaining('No such mailbox')]);
  });
});
