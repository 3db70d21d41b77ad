import { PasskeyAccountService } from 'nestjs-passkey';
import { WaitForMails } from '../../../docs/recipes/wait-until.js';
import { gate, newEmail, withAccountApp } from '../../support/accounts.js';
import { bodyOf } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { eventually } from '../../support/load.js';
import { User } from '../../support/user.entity.js';

const never = () => new Promise(() => undefined);

/** The app's mailer waits for what `waitFor` returns for a mail. */
function withMailer(waitFor, options, work) {
  const sent = [];
  const mailer = { send: async (mail) => (await waitFor(mail), sent.push(mail.kind)) };
  return withAccountApp({ engine: SQLITE, users: User, options: { mailer, ...options } }, (app) =>
    work(app, sent),
  );
}

describe('a mailer that hangs', () => {
  it("times out, and leaves the recipient's limit for when it is back", () => {
    let hung = 0;
    const waitFor = () => ++hung <= 4 && never();
    return withMailer(waitFor, { mailTimeoutMs: 200 }, async (app, sent) => {
      const [{ email }, failures] = [await app.signUp(), app.listenTo('mail_failed')];
      for (let count = 0; count < 5; count += 1) await app.mailsFor('recover', { email });
      expect([sent, failures.length]).toEqual([['recovery'], 4]);
      expect(app.logs[0]).toContain('did not end within 200 ms');
    });
  });

  it("for one recipient does not hold up another's mail", () => {
    const hang = gate();
    const waitFor = ({ to }) => to === 'hung@acme.example' && hang.wait();
    return withMailer(waitFor, {}, async (app, sent) => {
      const [hung, other] = [await app.signUp({ email: 'hung@acme.example' }), await app.signUp()];
      for (const { email } of [...Array(120).fill(hung), other])
        await app.post('recover', { email });
      await eventually(() => expect(sent).toEqual(['recovery']));
      hang.open();
    });
  });

  it('fills the queue of sign-ups to its limit, and still lets notices and recoveries out', () => {
    const hang = gate();
    const waitFor = ({ kind }) => kind === 'sign_up' && hang.wait();
    return withMailer(waitFor, {}, async (app, sent) => {
      for (let count = 0; count < 1010; count += 1)
        bodyOf(await app.post('signup', { email: newEmail() }), 202);
      await app.post('recover', { email: (await app.enrol()).email });
      await eventually(() => expect(sent.toSorted()).toEqual(['passkey_added', 'recovery']));
      hang.open();
      await app.takeMails();
      expect([sent.length, app.logs]).toEqual([
        1002,
        [
          expect.stringContaining('is full'),
          expect.stringContaining('10 sign-up mails were not sent'),
        ],
      ]);
    });
  });

  it('has its mails counted in the log at a shutdown', () =>
    withMailer(never, { mailTimeoutMs: 7000 }, async (app) => {
      for (const email of [newEmail(), newEmail()]) await app.post('signup', { email });
      await app.close();
      expect(app.logs).toEqual([
        expect.stringContaining('2 sign-up mails were not sent, because the app has stopped'),
      ]);
    }));
});

it("the manual's interceptor hands waitUntil a promise that covers the request's mail", () => {
  const promises = [];
  const configure = (nest) =>
    nest.useGlobalInterceptors(
      new WaitForMails(nest.get(PasskeyAccountService), (work) => promises.push(work)),
    );
  return withAccountApp({ engine: SQLITE, users: User, configure }, async (app) => {
    await app.post('signup', { email: newEmail() });
    await Promise.all(promises);
    expect(app.mails).toMatchObject([{ kind: 'sign_up' }]);
  });
});
