import { SmtpMailer } from '../../docs/recipes/smtp-mailer.js';
import { BUILT_IN_TEXT } from '../support/server-text.js';
import { newEmail, tokenIn, useAccountApp, withAccountApp } from '../support/accounts.js';
import { bodyOf } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { useSmtpServer } from '../support/smtp.js';
import { User } from '../support/user.entity.js';

const config = (options) => ({ users: User, engine: SQLITE, options });
const asking = (language) => ({ 'accept-language': language });
const signUpMail = async (app, language) =>
  (await app.mailsFor('signup', { email: newEmail() }, asking(language)))[0];

/** Recovers an account with requests that all ask for one language, and gives the language of each mail. */
async function languagesOfRecovery(app, { email }, language) {
  const [mail] = await app.mailsFor('recover', { email }, asking(language));
  const as = { token: tokenIn(mail), ...asking(language) };
  bodyOf(await app.post('register', await app.create(await app.signUp(), undefined, as), as));
  const mails = [mail, ...(await app.takeMails())];
  return Object.fromEntries(mails.map(({ kind, language }) => [kind, language]));
}

it.each([
  [{ mailLanguage: 'auto' }, true],
  [{ cookie: true, pages: { lang: 'auto' } }, true],
  [{ cookie: true, pages: { lang: 'auto' }, mailLanguage: 'de' }, false],
  [{ mailLanguage: 'auto', userLanguage: () => 'de' }, false],
])('with %j, the warning that notices will be in English is %s', (options, warns) =>
  withAccountApp(config(options), (app) => {
    expect(app.logs.join().includes('Set userLanguage')).toBe(warns);
  }),
);

describe("with pages.lang: 'auto'", () => {
  // These tests keep a user's language in their name.
  const userLanguage = async ({ name }) => {
    if (name === 'broken') throw new Error('No such column');
    return name;
  };
  const mailTextByLanguage = {
    ja: { recovery: { body: '{name} 様\n\n{link}' } },
    ar: { passkey_added: { body: '«{label}» {provider}' } },
  };
  const app = useAccountApp(
    config({ cookie: true, pages: { lang: 'auto' }, userLanguage, mailTextByLanguage }),
  );

  it('a sign-up is answered in the language of its request', async () => {
    const mail = await signUpMail(app, 'sv,de-AT;q=0.8');
    expect(mail).toMatchObject({
      language: 'de-AT',
      subject: 'Schließen Sie Ihre Registrierung bei Acme ab',
      text: expect.stringContaining('15 Minuten lang'),
      html: expect.stringContaining('<html lang="de-AT" dir="ltr">'),
    });
    const [{ kind, language }] = await app.mailsFor('signup', await app.signUp(), asking('ar'));
    expect([kind, language]).toEqual(['account_exists', 'ar']);
  });

  it.each([
    ['sv', 'ar', 'en'],
    ['not a tag', 'ar', 'en'],
    ['broken', 'ar', 'en'],
    [' DE_ch', 'de-CH', 'de-CH'],
  ])(
    'for the user language %j, an Arabic recovery gets a link in %s and notices in %s',
    async (name, link, notice) => {
      expect(await languagesOfRecovery(app, await app.signUp({ name }), 'ar')).toEqual({
        recovery: link,
        account_recovered: notice,
      });
      if (name === 'broken') expect(app.logs.join()).toMatch(/userLanguage failed.*No such column/);
    },
  );

  it('an Arabic mail runs from right to left, and isolates every value but the link', async () => {
    const { text, html, link, to } = await signUpMail(app, 'ar');
    expect(text).toContain(`\u2068${to}\u2069`);
    expect(text).toContain(`\n${link}\n`);
    expect(html).toContain(`href="${link}"`);
    expect(new Set(html.match(/<(html|p)\b.*?>/g))).toEqual(
      new Set(['<html lang="ar" dir="rtl">', '<p dir="rtl">']),
    );
  });

  it('an Arabic name does not turn around the Japanese paragraph that it starts', async () => {
    const [{ html }] = await app.mailsFor(
      'recover',
      await app.signUp({ name: 'اسم' }),
      asking('ja'),
    );
    expect(html).toContain('<p dir="ltr">\u2068اسم\u2069 様</p>');
  });

  it('a notice has its own words for a passkey without a name and a provider', async () => {
    const { label } = await app.register(await app.signUp({ name: 'ar' }));
    const [{ text }] = await app.takeMails();
    expect([label, text]).toEqual([
      'Passkey',
      expect.stringContaining('«\u2068مفتاح مرور\u2069» \u2068غير معروف'),
    ]);
  });
});

it.each([
  [{}, 'en', 'en'],
  [{ mailLanguage: 'de' }, 'de', 'de'],
  [{ mailLanguage: 'auto' }, 'ar', 'en'],
  [{ cookie: true, pages: { lang: 'de' } }, 'de', 'de'],
  [{ cookie: true, pages: { lang: 'auto' }, mailLanguage: 'de' }, 'de', 'de'],
])('with %j, an Arabic recovery gets a link in %s and notices in %s', (options, link, notice) =>
  withAccountApp(config(options), async (app) =>
    expect(await languagesOfRecovery(app, await app.signUp(), 'ar')).toEqual({
      recovery: link,
      account_recovered: notice,
    }),
  ),
);

it("the app's wording wins, and its wording for one language wins over that", () => {
  const options = {
    mailLanguage: 'auto',
    mailText: { sign_up: { subject: '{site} ID', action: 'OK' } },
    mailTextByLanguage: {
      de: { sign_up: { subject: 'Willkommen' } },
      sv: { sign_up: { body: '{link}\n\nGäller i {duration}.' } },
      fi: { sign_up: { subject: 'Tervetuloa' } },
    },
  };
  return withAccountApp(config(options), async (app) => {
    for (const [language, subject, words] of [
      ['en', 'Acme ID', 'within 15 minutes.'],
      ['de-AT', 'Willkommen', '15 Minuten lang'],
      ['sv', 'Acme ID', 'Gäller i 15 minuter.'],
      ['fi', 'Tervetuloa', 'within 15 minutes.'],
    ])
      expect(await signUpMail(app, language)).toMatchObject({
        subject,
        text: expect.stringContaining(words),
        html: expect.stringContaining('>OK</a>'),
      });
  });
});

it.each([
  [1, 'en', 'within 1 minute.'],
  [2, 'ar', 'دقيقتان'],
  [120, 'de', '2 Stunden lang'],
  [1440, 'en', 'within 1 day.'],
])('a link that lasts %i minutes is described in %s as %j', (minutes, mailLanguage, words) =>
  withAccountApp(config({ enrollmentTtlMs: minutes * 60_000, mailLanguage }), async (app) =>
    expect((await signUpMail(app, '*')).text).toContain(words),
  ),
);

it.each([
  [{ mailLanguage: 'German!' }, 'mailLanguage must be a language tag'],
  [{ userLanguage: 'de' }, 'userLanguage must be a function'],
  [{ mailTextByLanguage: { sign_up: {} } }, 'must have language tags as its keys'],
  [
    { mailTextByLanguage: { de: { recovery: { body: 'Hallo' } } } },
    'mailTextByLanguage.de.recovery.body must contain {link}',
  ],
])('the app does not start with %j', (options, message) =>
  expect(withAccountApp(config(options))).rejects.toThrow(message),
);

describe('through an SMTP server', () => {
  const smtp = useSmtpServer();
  beforeAll(
    () => void Object.assign(process.env, { SMTP_URL: smtp.url, MAIL_FROM: 'a@acme.example' }),
  );
  const app = useAccountApp(config({ mailer: SmtpMailer, mailLanguage: 'auto' }));

  it('the subject, the text and the link arrive whole in every language', async () => {
    const codes = Object.keys(BUILT_IN_TEXT);
    for (const code of codes)
      await app.post('signup', { email: `${code}@acme.example` }, asking(code));
    await app.takeMails();
    for (const code of codes) {
      const { subject, text, html } = smtp.mails.find(({ recipients }) =>
        recipients[0].startsWith(code),
      );
      const wording = BUILT_IN_TEXT[code].mails.sign_up;
      expect(subject).toBe(
        wording.subject.replace('{site}', code === 'ar' ? '\u2068Acme\u2069' : 'Acme'),
      );
      expect(text).toContain(wording.body.split('{duration}')[1]);
      const [, link, token] = /^(https:.*#token=(.*))$/m.exec(text);
      expect(html).toContain(`href="${link}"`);
      bodyOf(await app.post('register/options', {}, { token }));
    }
  });
});
