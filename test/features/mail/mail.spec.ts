import { Injectable, Scope } from '@nestjs/common';
import { PasskeyService } from 'nestjs-passkey';
import { gate, newEmail, tokenIn, useAccountApp, withAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const withOptions = (options, work?) =>
  withAccountApp({ users: User, engine: SQLITE, options }, work);

describe('a mailed link', () => {
  it("has the configured origin, whatever the request's headers say, and the token in its fragment", () =>
    withOptions({}, async (app) => {
      const headers = {
        host: 'evil.example',
        'x-forwarded-host': 'evil.example',
        origin: 'https://evil.example',
        referer: 'https://evil.example/',
      };
      const [mail] = await app.mailsFor(
        'signup',
        { email: newEmail(), enrollUrl: 'https://evil.example' },
        headers,
      );
      expect(mail.link).toMatch(/^https:\/\/acme\.example\/enroll#token=pke_[\w-]+$/);
      expect(mail.text).toContain(`\n${mail.link}\n`);
      expect(mail.html).toContain(`href="${mail.link}"`);
    }));

  it("leads to the ready-made page, under the app's prefix", () =>
    withAccountApp(
      {
        users: User,
        engine: SQLITE,
        options: { enrollUrl: undefined, pages: true, cookie: true },
        configure: (nest) => nest.setGlobalPrefix('v1'),
      },
      async (app) => {
        app.prefix = '/v1/api/passkeys';
        const [{ link }] = await app.mailsFor('signup', { email: newEmail() });
        expect(link).toContain('https://acme.example/v1/api/passkeys/ui/enroll#token=');
        bodyOf(await app.get(new URL(link).pathname));
      },
    ));

  it('needs enrollUrl if the path of the page would depend on the request', () =>
    expect(
      withAccountApp({
        users: User,
        engine: SQLITE,
        options: { enrollUrl: undefined, pages: true, cookie: true },
        configure: (nest) => nest.setGlobalPrefix(':tenant'),
      }),
    ).rejects.toThrow("enrollUrl is required, because the page's path has a parameter"));

  it("leads to a full address of the app's own", () =>
    withOptions({ enrollUrl: ' HTTPS://App.acme.example/join?a=1&b=2' }, async (app) => {
      const [{ link, html }] = await app.mailsFor('signup', { email: newEmail() });
      expect(link).toContain('https://app.acme.example/join?a=1&b=2#token=');
      expect(html).toContain('a=1&#38;b=2');
    }));
});

describe('the mail that says that an email has an account', () => {
  it.each([
    [{}, '/'],
    [{ cookie: true, pages: true }, '/api/passkeys/ui/login'],
    [{ cookie: true, pages: { ownLogin: '/password' }, login: false }, '/password'],
  ])('links to the login with %j', (options, path) =>
    withOptions(options, async (app) => {
      const [mail] = await app.mailsFor('signup', { email: (await app.signUp()).email });
      expect(mail.text).toMatch(new RegExp(`https://acme\\.example${path}$`, 'm'));
      expect(mail.html).toContain(`href="https://acme.example${path}"`);
      expect(mail.link).toBeUndefined();
    }),
  );
});

describe('the text of a mail', () => {
  it("keeps users' names and labels as text, on one line", () =>
    withOptions(
      {
        mailText: {
          passkey_added: {
            subject: '{label} for {name}',
            body: 'Hello {name},\n\nThe passkey “{label}” was added.',
          },
        },
      },
      async (app) => {
        const person = await app.signUp({ name: '<img src=x>{label}$&' });
        bodyOf(
          await (
            await app.prepare(person.jwt)
          )({ label: '"<a>\r\nBcc: x@evil.example\n\n{link}\u202e!' }),
        );
        const [{ subject, text, html }] = await app.takeMails();
        expect(subject).toBe('"<a> Bcc: x@evil.example {link} ! for <img src=x>{label}$&');
        expect(text).toContain(
          'Hello <img src=x>{label}$&,\n\nThe passkey “"<a> Bcc: x@evil.example {link} !” was added',
        );
        expect(html).toContain('&#60;img src=x&#62;');
        expect(html).not.toMatch(/<img|<a[ >]/);
      },
    ));

  it('holds nothing that a stranger typed at /signup', () =>
    withOptions({}, async (app) => {
      const mails = await app.mailsFor('signup', { email: newEmail(), name: 'Call this number' });
      expect([mails.length, JSON.stringify(mails)]).toEqual([
        1,
        expect.not.stringContaining('Call this'),
      ]);
    }));

  it('can be replaced part by part', () =>
    withOptions(
      {
        mailText: {
          sign_up: {
            body: 'Für {email}\r\nvon {site}\r\n\r\n{link}\r\n\r\n{minutes} Minuten',
            action: 'Los & weiter',
          },
        },
      },
      async (app) => {
        const [mail] = await app.mailsFor('signup', { email: 'a@acme.example' });
        expect(mail.subject).toBe('Finish creating your Acme account');
        expect(mail.text).toBe(`Für a@acme.example\nvon Acme\n\n${mail.link}\n\n15 Minuten\n`);
        expect(mail.html).toMatch(/example<br>von Acme<\/p>\n.*>Los &#38; weiter<\/a>/);
      },
    ));

  it.each([
    [{ signup: {} }, 'mailText.signup is not an option'],
    [{ recovery: { body: 'Hello' } }, 'mailText.recovery.body must contain {link}'],
    [{ recovery: { subject: '{link}' } }, 'mailText.recovery.subject cannot use {link}'],
    [{ sign_up: { subject: 'Hello {name}' } }, 'mailText.sign_up.subject cannot use {name}'],
  ])('stops start-up with the wording %j', (mailText, message) =>
    expect(withOptions({ mailText })).rejects.toThrow(message),
  );
});

describe('the mailer', () => {
  it('is not waited for, and gets a little time at shutdown', async () => {
    const [{ reached, open, wait }, sent] = [gate(), []];
    const send = async (mail) => (await wait(), sent.push(mail));
    await withOptions({ mailer: { send } }, async (app) => {
      bodyOf(await app.post('signup', { email: newEmail() }), 202);
      await reached;
      setTimeout(open, 100);
    });
    expect(sent).toHaveLength(1);
  });

  it('sends the notice of a change that ends while the app stops', async () => {
    const [inPolicy, sent] = [gate(), []];
    class SlowPolicy {
      beforeRegistration = () => inPolicy.wait();
    }
    const send = async ({ kind }) => {
      await new Promise((resolve) => setTimeout(resolve, 100));
      sent.push(kind);
    };
    const config = {
      users: User,
      engine: SQLITE,
      options: { mailer: { send }, policies: [SlowPolicy] },
      nestOptions: { forceCloseConnections: false },
    };
    await withAccountApp(config, (app) => app.stopDuring(app.enrol(), inPolicy));
    expect(sent).toEqual(['passkey_added']);
  });

  it('may fail, which is logged without the token and does not use the limit up', () => {
    const links = [];
    const send = ({ link }) => {
      links.push(link);
      throw new Error(`550 refused: ${link}`);
    };
    return withOptions({ mailer: { send } }, async (app) => {
      const heard = app.listenTo('mail_failed');
      for (let mails = 0; mails < 5; mails++)
        await app.mailsFor('signup', { email: 'a@acme.example' });
      expect([links.length, heard[0]]).toEqual([
        5,
        ['mail_failed', { rpId: 'acme.example', kind: 'sign_up' }],
      ]);
      expect(app.logs.join()).toContain('550 refused');
      expect(app.logs.join()).not.toMatch(/pke_\w/);
    });
  });

  it.each([Scope.DEFAULT, Scope.REQUEST])(
    'may be a class that injects services, in scope %s',
    (scope) => {
      const sent = [];
      @Injectable({ scope })
      class AppMailer {
        constructor(readonly passkeys: PasskeyService) {}
        async send({ kind }) {
          sent.push([kind, await this.passkeys.list(0)]);
        }
      }
      return withOptions({ mailer: AppMailer }, async (app) => {
        await app.mailsFor('recover', { email: (await app.enrol()).email });
        expect(sent).toEqual([
          ['passkey_added', []],
          ['recovery', []],
        ]);
      });
    },
  );

  it('is never handed a stored email that is not one address', () =>
    withOptions({}, async (app) => {
      for (const email of ['a@acme.example,b@evil.example', 'username']) {
        await app.enrol(undefined, { email });
        expect(await app.takeMails()).toEqual([]);
      }
      expect(app.logs.join()).toContain('not one address');
    }));
});

describe('the limit on mails to one recipient', () => {
  const app = useAccountApp({ users: User, engine: SQLITE });
  const flood = async (route, email) => {
    await app.takeMails();
    for (let requests = 0; requests < 6; requests++)
      bodyOf(await app.post(route, { email: requests % 2 ? email : email.toUpperCase() }), 202);
    return app.takeMails();
  };

  it('is three, and ends while their links still work', async () => {
    const { email } = await app.enrol();
    const mails = await flood('recover', email);
    expect(mails).toHaveLength(3);
    advanceClock(440_000);
    expect(await flood('recover', email)).toEqual([]);
    advanceClock(20_000);
    expect(await flood('recover', email)).toHaveLength(3);
    await app.redeem(tokenIn(mails[0]));
  });

  it('is not used up for recovery by mails that have no link, or whose links have ended', async () => {
    const { email } = await app.enrol();
    expect(await flood('signup', email)).toHaveLength(3);
    const mails = await flood('recover', email);
    await app.redeem(tokenIn(mails[0]));
    expect(await flood('recover', email)).toHaveLength(3);
  });

  it('holds for sign-up links too, whatever the tag, and then lets one go to the plain address', async () => {
    expect(await flood('signup', 'tagged+1@acme.example')).toHaveLength(3);
    expect(await flood('signup', 'tagged+2@acme.example')).toEqual([]);
    expect(await flood('signup', 'tagged@acme.example')).toHaveLength(1);
  });
});

describe('the limit on one sender', () => {
  it('covers /signup and /recover together, and leaves logins alone', () =>
    withOptions({ rateLimit: { mailsPerMinute: 2 } }, async (app) => {
      for (const route of ['signup', 'recover'])
        bodyOf(await app.post(route, { email: newEmail() }), 202);
      for (const route of ['signup', 'recover'])
        expectRefusal(await app.post(route, { email: newEmail() }), 429, 'rate_limited');
      expect(await app.takeMails()).toHaveLength(1);
      await app.options();
    }));

  it('covers /signup without a mailer, and guesses at codes', () =>
    withOptions(
      {
        mailer: undefined,
        recovery: { codes: true },
        rateLimit: { mailsPerMinute: 1, perMinute: 1 },
      },
      async (app) => {
        for (const route of ['signup', 'recover/code']) {
          await app.post(route, { email: newEmail(), code: 'A' });
          expectRefusal(
            await app.post(route, { email: newEmail(), code: 'A' }),
            429,
            'rate_limited',
          );
        }
      },
    ));
});
