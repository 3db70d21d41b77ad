import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/**
 * A real SMTP server on loopback, for the enclosing suite. It demands the password in its `url`, and refuses
 * recipients whose address starts with "refused". Each of its `mails` has the envelope's `recipients`.
 */
export function useSmtpServer() {
  const smtp = { mails: [] };
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    onAuth: ({ password }, _, done) =>
      password === 'secret' ? done(null, { user: 'app' }) : done(new Error('Wrong password')),
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith('refused') ? new Error('No such mailbox') : undefined),
    async onData(stream, { envelope }, done) {
      smtp.mails.push({
        ...(await simpleParser(stream)),
        recipients: envelope.rcptTo.map(({ address }) => address),
      });
      done();
    },
  });
  beforeAll(async () => {
    const listener = server.listen(0, '127.0.0.1');
    await once(listener, 'listening');
    smtp.url = `smtp://app:secret@127.0.0.1:${listener.address().port}`;
  });
  afterAll(() => new Promise((closed) => server.close(closed)));
  return smtp;
}
