import { get } from 'node:http';
import { BROWSER_TEXT } from '../../src/nest/routes/generated/browser-text.js';
import { BUILT_IN_TEXT } from '../support/server-text.js';
import { useApp, withApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

const config = (pages, configure?) => ({
  engine: SQLITE,
  users: User,
  options: { cookie: true, pages },
  configure,
});

/** Loads the login page, and returns all that it says about its language. */
async function loginPage(app, acceptLanguage) {
  const response = await app.get('ui/login', { 'accept-language': acceptLanguage });
  const find = (pattern) => pattern.exec(bodyOf(response))?.[1];
  const unescape = (html) => html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return {
    lang: find(/<html lang="(.*?)"/),
    dir: find(/<html .*?dir="(.*?)"/),
    title: find(/<h1.*?>(.*?)</),
    script: find(/src=".*?\/(client.*?)"/),
    text: JSON.parse(unescape(find(/ text="(.*?)"/))),
    headers: response.headers,
  };
}

describe("with pages.lang: 'auto'", () => {
  const cors = (nest) => nest.enableCors({ origin: ['https://app.acme.example'] });
  const app = useApp(config({ lang: ' Auto' }, cors));

  it.each([
    ['de', 'de', 'Anmelden'],
    ['DE-at', 'de-AT', 'Anmelden'],
    ['de_CH', 'de-CH', 'Anmelden'],
    ['en-GB,de;q=0.9', 'en-GB', 'Sign in'],
    ['en;q=0.5 , de ; q=0.8', 'de', 'Anmelden'],
    ['sv-SE,sv;q=0.9,de;q=0.8,en;q=0.7', 'de', 'Anmelden'],
    ['sv', 'en', 'Sign in'],
    ['de;q=0', 'en', 'Sign in'],
    ['de;q=0,*', 'en', 'Sign in'],
    ['*', 'en', 'Sign in'],
    ['*;q=0.1,de;q=0.5', 'de', 'Anmelden'],
    ['', 'en', 'Sign in'],
    ['<script>,;;q=,constructor,__proto__,und,de;q=0.1', 'de', 'Anmelden'],
    ['pt-PT', 'pt-PT', 'Entrar'],
    ['zh-CN', 'zh-CN', '登录'],
    ['zh-TW,en;q=0.5', 'zh', '登录'],
    ['de-u-ca-buddhist', 'de', 'Anmelden'],
    [`${'sv,'.repeat(3000)}de`, 'en', 'Sign in'],
  ])('header number %# gives its language', async (header, lang, title) =>
    expect(await loginPage(app, header)).toMatchObject({
      lang,
      title,
      dir: 'ltr',
      headers: { 'content-language': lang },
    }),
  );

  it.each(Object.keys(BUILT_IN_TEXT))(
    '%s has a page, whose script is in that language',
    async (code) => {
      const { lang, title, script } = await loginPage(app, code);
      expect([lang, title]).toEqual([code, BUILT_IN_TEXT[code].pages.loginTitle]);
      expect(bodyOf(await app.get(script))).toContain(BROWSER_TEXT[code]);
    },
  );

  it('* gives no language that the header refuses', async () =>
    expect((await loginPage(app, 'en;q=0,*')).lang).not.toBe('en'));

  it('a request without the header gets English', async () => {
    // `fetch` would add the header.
    const response = await new Promise((done) => get(`${app.url}/api/passkeys/ui/login`, done));
    expect(response.resume().headers['content-language']).toBe('en');
  });

  it("a page varies by that header, and still by those that the app's middleware names", async () =>
    expect((await loginPage(app, 'de')).headers.vary).toBe('Origin, Accept-Language'));

  it('an Arabic page runs from right to left, and isolates the email in its sentence', async () => {
    expect(await loginPage(app, 'ar-EG')).toMatchObject({
      dir: 'rtl',
      script: 'client.js?lang=ar',
    });
    const { jwt } = await app.signUp({ email: '1\u2069\u202e@acme.example' });
    const html = bodyOf(await app.get('ui/manage', { token: jwt, 'accept-language': 'ar' }));
    expect(html).toContain('باسم \u20681@acme.example\u2069<');
    expect(html).toContain('<noscript>تحتاج');
  });

  it.each([
    ['', 'Sign in with a passkey'],
    ['?lang=de', 'Mit Passkey anmelden'],
    ['?lang=DE_at', 'Mit Passkey anmelden'],
    ['?lang=sv', 'Sign in with a passkey'],
    ['?lang=constructor', 'Sign in with a passkey'],
    ['?lang=%22%3Balert(1)', 'Sign in with a passkey'],
  ])('client.js%s has only the text %j, whatever the header says', async (query, wanted) => {
    const { body, headers } = await app.get(`client.js${query}`, { 'accept-language': 'ar' });
    expect([...body.matchAll(/signIn"?:"(.*?)"/g)].map(([, text]) => text)).toEqual([wanted]);
    expect(headers).toMatchObject({ 'cache-control': 'max-age=600', vary: 'Origin' });
  });
});

it.each([
  [undefined, { lang: 'en', title: 'Sign in', script: 'client.js' }],
  ['de_at', { lang: 'de-AT', title: 'Anmelden', script: 'client.js?lang=de' }],
  ['sv', { lang: 'sv', title: 'Sign in', script: 'client.js' }],
])('with pages.lang: %j, the header changes nothing', (lang, wanted) =>
  withApp(config({ lang, text: { signIn: 'Go' } }), async (app) => {
    const page = await loginPage(app, 'ar');
    expect(page).toMatchObject({ ...wanted, dir: 'ltr', text: { signIn: 'Go' } });
    expect([page.headers['content-language'], page.headers.vary]).toEqual([wanted.lang, undefined]);
  }),
);

describe("an app's own text", () => {
  const textByLanguage = {
    en: { loginTitle: 'Welcome back' },
    de_at: { signIn: 'Servus' },
    DE: { signIn: 'Los', email: 'Adresse' },
    'zh-Hant': { loginTitle: '登入' },
    he: { loginTitle: 'כניסה' },
  };
  const app = useApp(config({ lang: 'auto', text: { signIn: 'Acme ID' }, textByLanguage }));

  it.each([
    ['en-US', { title: 'Welcome back', text: { signIn: 'Acme ID' } }],
    ['ar', { title: 'تسجيل الدخول', text: { signIn: 'Acme ID' } }],
    ['de-DE', { title: 'Anmelden', text: { signIn: 'Los', email: 'Adresse' } }],
    ['de-AT', { title: 'Anmelden', text: { signIn: 'Servus', email: 'Adresse' } }],
    ['zh-HK', { title: '登入', lang: 'zh-HK' }],
    ['zh', { title: '登录', lang: 'zh' }],
    ['he-IL,de;q=0.5', { title: 'כניסה', lang: 'he-IL', dir: 'rtl', script: 'client.js' }],
  ])('for %s is the closest that the app has', async (header, wanted) =>
    expect(await loginPage(app, header)).toMatchObject(wanted),
  );

  it('is sent for one language only', async () =>
    expect((await loginPage(app, 'ar')).text).toEqual({ signIn: 'Acme ID' }));
});

it.each([
  [{ lang: 'automatic!' }, 'pages.lang must be a language tag, such as en or pt-BR, or auto'],
  [{ textByLanguage: { loginTitle: 'Hi' } }, 'must have language tags as its keys'],
  [{ textByLanguage: { de: 'Hallo' } }, 'pages.textByLanguage.de must be an object'],
  [{ textByLanguage: { de: {}, DE: {} } }, 'pages.textByLanguage has the language de twice'],
])('the app does not start with %j', (pages, message) =>
  expect(withApp(config(pages), () => undefined)).rejects.toThrow(message),
);
