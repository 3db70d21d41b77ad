import { inspect } from 'node:util';
import { Controller, Post, UseGuards } from '@nestjs/common';
import fc from 'fast-check';
import { PasskeyEvents, PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { newEmail, tokenIn, useAccountApp } from '../support/accounts.js';
import { SECRET } from '../support/app.js';
import { anyText, anyValue, damage, damaged, holds } from '../support/arbitraries.js';
import { bodyOf, expectRefusal, newDevice, withResponse } from '../support/client.js';
import { describeOnEachStorage, SQLITE } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';

@Controller()
class GuardedController {
  @RequirePasskey({ confirm: true }) @Post('confirm') confirm() {}
  @UseGuards(AppAttestGuard) @Post('attested') attested() {}
}

const FIELDS =
  'id rawId type response label enabled email credential_id user_verification remember app_name app_url mediation name address phone key_id challenge attestation code login keep_device token request_token fields'.split(
    ' ',
  );
const HEADERS =
  'authorization x-passkey-proof cookie origin user-agent content-type x-forwarded-for x-app-attest-key x-app-attest-challenge x-app-attest-assertion'.split(
    ' ',
  );
const ROUTES = [
  ...[
    'register/options',
    'register',
    'verify/options',
    'verify',
    'login',
    'logout',
    'signup',
    'signup/code',
    'email',
    'email/confirm',
    'recover',
    'recover/code',
    'recovery-codes',
    'lock-down',
    '/confirm',
    '/attested',
    '/api/app-attest/challenge',
    '/api/app-attest/keys',
  ].map((path) => ['POST', path]),
  ...[
    '',
    'signals',
    'client.js',
    'ui/login',
    'ui/manage',
    'ui/signup',
    'ui/enroll',
    'ui/recover',
    'ui/confirm-email',
    'recovery-codes',
    'sessions',
    '/me',
    '/api/autofill/suggestions',
    '/api/autofill/fallback',
  ].map((path) => ['GET', path]),
  ['PUT', '/api/autofill/profile'],
  ['DELETE', '/api/autofill/profile'],
  ['PATCH', ':id'],
  ['DELETE', ':id'],
  ['DELETE', 'sessions/:id'],
  ['DELETE', 'sessions'],
  ['DELETE', 'account'],
];

const NEVER_FOR_STRANGERS = [
  '/me',
  '/confirm',
  '/attested',
  'lock-down',
  '',
  'signals',
  'login',
  'verify',
  'register',
  'recover/code',
  'recovery-codes',
  'sessions',
  'sessions/:id',
  'signup/code',
  'email',
  'email/confirm',
  'account',
];

const anyBody = fc.oneof(fc.dictionary(fc.constantFrom(...FIELDS), anyValue), anyValue);
const anyHeader = fc
  .tuple(
    fc.constantFrom(
      '',
      'Bearer ',
      'Bearer pkt_',
      'Bearer pke_',
      'pkp_',
      '__Host-passkey=%',
      '__Host-passkey_device=pkd_',
      '[',
    ),
    fc.string(),
  )
  .map((parts) => parts.join(''));
const anyHeaders = fc.dictionary(fc.constantFrom(...HEADERS), anyHeader, { maxKeys: 3 });
/** Few values of `anyText` can be part of an email. These often can, with letters whose case or form is special. */
const anyLetters = fc.string({
  unit: fc.constantFrom(..."abcABC019'%_+.\\éÉßẞİıǅ\u0301日本𠮷"),
  minLength: 1,
});
const anyTokenBut = (token) =>
  fc
    .oneof(
      damage.map((change) => `pke_${damaged(token.slice(4), change)}`),
      anyText.map((text) => `pke_${text}`),
      anyText,
    )
    .filter((other) => other !== token);
const escaped = (text) => encodeURIComponent(text.slice(0, 200).toWellFormed());

describeOnEachStorage('hostile input', (engine) => {
  const app = useAccountApp({
    engine,
    users: User,
    orm: { autoLoadEntities: true },
    options: {
      cookie: true,
      pages: true,
      changeEmail: true,
      deleteAccount: true,
      signUpCode: true,
      stepUpToManage: false,
      maxPasskeys: 1000,
      loginResponse: (body, { token }) => ({ ...body, token }),
    },
    module: { imports: optionalModules({}, undefined, engine), controllers: [GuardedController] },
  });

  /** Starts a sign-up, and gives the body for `/signup/code`. */
  async function requestSignUpCode() {
    await app.takeMails();
    const { request_token } = bodyOf(await app.post('signup', { email: newEmail() }), 202);
    const [{ code }] = await app.takeMails();
    return { request_token, code };
  }

  it.each(ROUTES)('gives no 5xx and no login at %s %s', async (method, route) => {
    // A passkey that was added with the app's own login would be too new for `/email`.
    const person = await (route === 'email' ? app.newMember() : app.enrol());
    const token = route === 'logout' ? person.jwt : await app.login(person);
    const tokens = await app.rows(['tokens']);
    await holds(
      40,
      anyBody,
      anyHeaders,
      anyText,
      fc.boolean(),
      async (body, headers, text, isSignedIn) => {
        const id = method === 'PATCH' && text.length % 2 ? person.passkey.id : `0${escaped(text)}`;
        const path = route && `${route.replace(':id', id)}?verify&return_to=${escaped(text)}`;
        // A request that deletes its user needs a user of its own, who must be gone before the tokens are compared.
        const isDeletion = isSignedIn && route === 'account';
        const as = { token: isDeletion ? await app.login(await app.enrol()) : token };
        const { status } = await app.send(method, path, body, isSignedIn ? as : headers);
        expect(status).toBeLessThan(500);
        if (isDeletion && status !== 204) bodyOf(await app.send(method, route, undefined, as), 204);
        if (!isSignedIn && NEVER_FOR_STRANGERS.includes(route))
          expect(status).toBeGreaterThanOrEqual(400);
      },
    );
    expect(await app.rows(['tokens'])).toEqual(tokens);
  });

  it('never signs in with an assertion that was damaged, or has any value in a field', async () => {
    const person = await app.enrol();
    const [assertion, before] = [await app.sign(person), await app.rows()];
    const field = fc.constantFrom(...Object.keys(assertion.response));
    await holds(
      200,
      fc.constantFrom('login', 'verify'),
      field,
      fc.oneof(damage, anyValue),
      async (route, name, change) => {
        const value =
          typeof change === 'function' ? damaged(assertion.response[name], change) : change;
        expect([400, 401]).toContain(
          (await app.post(route, withResponse(assertion, { [name]: value }))).status,
        );
      },
    );
    expect(await app.rows()).toEqual(before);
    bodyOf(await app.post('login', assertion));
  });

  it('stores a damaged registration whole, or refuses it', async () => {
    const person = await app.signUp();
    await holds(80, damage, anyValue, anyValue, async (change, label, transports) => {
      const credential = await app.create(person);
      const attestationObject = damaged(credential.response.attestationObject, change);
      for (const body of [
        withResponse(credential, { attestationObject }),
        { ...withResponse(credential, { transports }), label },
      ])
        expect([200, 400]).toContain(
          (await app.post('register', body, { token: person.jwt })).status,
        );
    });
    expect(bodyOf(await app.get('', { token: person.jwt })).length).toBeGreaterThan(0);
  });

  it('signs up, mails and recovers for any text as the email, name or code, or refuses it', async () => {
    app.logs.length = 0;
    await holds(60, anyText, anyText, async (text, name) => {
      for (const email of [text, `${text}@acme.example`, `a@${text}.example`, newEmail()])
        for (const route of ['signup', 'recover', 'recover/code'])
          expect([202, 400, 401]).toContain(
            (await app.post(route, { email, name, code: name })).status,
          );
    });
    const links = (await app.takeMails()).filter(({ kind }) => kind === 'sign_up');
    expect(links.length).toBeGreaterThan(0);
    for (const mail of links) {
      const token = tokenIn(mail);
      const options = await app.post('register/options', {}, { token });
      const { status } =
        options.status === 200
          ? await app.post('register', newDevice().create(options.body), { token })
          : options;
      expect([200, 400, 409]).toContain(status);
    }
    await app.takeMails();
    expect(app.logs).toEqual([]);
  });

  it('changes the email to any text exactly as it was mailed, or refuses it', async () => {
    const member = await app.newMember();
    const as = { token: member.token };
    const anyEmail = fc
      .tuple(fc.oneof(anyText, anyLetters), fc.nat(3))
      .map(([text, form]) => [text, `a@${text}.example`][form] ?? `${text}@acme.example`);
    let [stored, changes] = [member.email, 0];
    app.logs.length = 0;
    await holds(60, anyEmail, async (email) => {
      const asked = await app.post('email', { email }, as);
      if (asked.status !== 202) return expectRefusal(asked, 400, 'validation_failed');
      const mail = (await app.takeMails()).find(({ kind }) => kind === 'email_change');
      // The address has an account, or has had too many mails.
      if (!mail) return;
      const { status, body } = await app.post('email/confirm', { token: tokenIn(mail) }, as);
      expect([204, 'validation_failed', 'account_exists']).toContain(body.code ?? status);
      if (status === 204) [stored, changes] = [mail.to, changes + 1];
      expect(await app.emailOf(member)).toBe(stored);
    });
    expect(changes).toBeGreaterThan(0);
    await app.takeMails();
    expect(app.logs).toEqual([]);
  });

  it('changes no email with a damaged token, or any text in its place', async () => {
    const member = await app.newMember();
    const token = await app.emailChangeToken(member);
    const confirm = (token) => app.post('email/confirm', { token }, { token: member.token });
    await holds(100, anyTokenBut(token), async (other) =>
      expectRefusal(await confirm(other), 400, 'email_link_invalid'),
    );
    expect(await app.emailOf(member)).toBe(member.email);
    bodyOf(await confirm(token), 204);
  });

  it('gives no sign-up token for a damaged request token, or for any text as the code', async () => {
    const body = await requestSignUpCode();
    await holds(60, anyTokenBut(body.request_token), anyText, async (request_token, code) => {
      const answer = await app.post('signup/code', { ...body, request_token });
      expectRefusal(answer, 401, 'sign_up_code_invalid');
      expect(['sign_up_code_invalid', 'validation_failed']).toContain(
        (await app.post('signup/code', { ...body, code })).body.code,
      );
    });
    bodyOf(await app.post('signup/code', body));
  });

  it('takes no damaged sign-up or recovery token', async () => {
    const tokens = [await app.signUpToken(), await app.recoveryToken(await app.signUp())];
    await holds(100, fc.constantFrom(...tokens), damage, async (token, change) => {
      const sealed = damaged(token.slice(4), change);
      fc.pre(sealed !== token.slice(4));
      expectRefusal(
        await app.post('register/options', {}, { token: `pke_${sealed}` }),
        401,
        'unauthenticated',
      );
    });
  });

  it('refuses oversized and deeply nested JSON and CBOR', async () => {
    const person = await app.enrol();
    const as = { token: person.jwt };
    const [credential, nested] = [
      await app.create({ device: newDevice() }, {}, as),
      '['.repeat(40_000) + ']'.repeat(40_000),
    ];
    for (const path of ['login', 'register', '/confirm'])
      expectRefusal(
        await app.post(path, undefined, { ...as, raw: `{"id":${nested}}` }),
        400,
        'validation_failed',
      );
    bodyOf(await app.post('login', { id: 'A'.repeat(200_000) }), 413);
    for (const hex of [
      '81'.repeat(40_000),
      'a101'.repeat(20_000),
      'c0'.repeat(40_000),
      '9affffffff',
      'bbffffffffffffffff',
      '5affffffff00',
    ]) {
      const body = withResponse(credential, {
        attestationObject: Buffer.from(hex, 'hex').toString('base64'),
      });
      await app.refuses(() => app.post('register', body, as), 400, 'malformed_credential');
    }
  });

  it('lets no token, proof, challenge, code or secret reach a log or an event, even as statements fail', async () => {
    const heard = [];
    for (const name of [
      'options_issued',
      'registered',
      'registration_failed',
      'logged_in',
      'verified',
      'authentication_failed',
      'signed_up',
      'recovery_requested',
      'recovered',
      'recovery_codes_created',
      'sign_up_failed',
      'email_change_requested',
      'email_changed',
      'account_deleted',
    ])
      app.nest.get(PasskeyEvents).on(`passkey.${name}`, (event) => heard.push(event));
    const newcomer = await app.redeem(await app.signUpToken(), { login: true });
    const [code] = await app.newCodes(newcomer);
    await app.redeem(await app.tokenForCode(newcomer.user, code));
    await app.recoveryToken(newcomer.user);
    const signUp = await requestSignUpCode();
    bodyOf(await app.post('signup/code', { ...signUp, request_token: 'pke_' }), 401);
    const { enrollment_token } = bodyOf(await app.post('signup/code', signUp));
    const leaver = await app.redeem(enrollment_token, { login: true });
    const change = { token: await app.emailChangeToken(leaver) };
    bodyOf(await app.post('email/confirm', change, { token: leaver.token }), 204);
    bodyOf(await app.send('DELETE', 'account', undefined, { token: leaver.token }), 204);
    const person = await app.signUp();
    const enrollment = await app.nest.get(PasskeyService).createEnrollment(person.id);
    await app.register(person, {}, { token: enrollment });
    const [token, proof, options] = [
      await app.login(person),
      await app.prove(person),
      await app.options(),
    ];
    await app.post('login', person.device.get(options, { origin: `https://evil.example` }));

    await app.dataSource.query('ALTER TABLE passkey_tokens RENAME COLUMN stamp TO broken');
    app.nest.useLogger({
      log() {},
      warn: (...parts) => heard.push(parts),
      error: (...parts) => heard.push(parts),
    });
    bodyOf(await app.get('/me', { token, proof }), 500);
    bodyOf(await app.post('login', person.device.get(options)), 500);
    bodyOf(await app.post('email/confirm', change, { token }), 500);
    await app.dataSource.query('ALTER TABLE passkey_nonces RENAME COLUMN id TO broken');
    bodyOf(await app.post('signup/code', signUp), 500);
    const text = inspect(heard, { depth: 9, maxStringLength: null });
    expect(text).toContain('emailVerified');
    expect(text).not.toContain('@acme.example');
    expect(text).toMatch(/column.*stamp|SQLITE_ERROR/);
    for (const secret of [token, proof, enrollment, options.challenge, code, signUp.code, SECRET])
      expect(text).not.toContain(secret.slice(4, 30));
    expect(text).not.toMatch(/pk[tpe]_[\w-]{20}/);
  });
});

describe('hostile sign-up fields', () => {
  const [checked, created] = [[], []];
  class SignUp {
    checkFields(fields) {
      checked.push(fields);
      return fields;
    }
    create({ fields, ...user }, manager) {
      created.push(fields);
      return manager.save(User, user);
    }
  }
  const app = useAccountApp({
    engine: SQLITE,
    users: User,
    options: { signUp: SignUp, signUpCode: true },
  });

  it('reach the app unchanged as an object of at most 1 KB, or are refused', async () => {
    const anyJson = fc.oneof(
      fc.jsonValue({ maxDepth: 3 }).map((value) => JSON.stringify(value)),
      fc.tuple(anyText, anyValue).map(([key, value]) => JSON.stringify({ [key]: value })),
      fc.constantFrom(
        '{"__proto__":{"isAdmin":true}}',
        '{"constructor":{"prototype":{"isAdmin":true}},"toJSON":1}',
        `{"a":${'['.repeat(400)}${']'.repeat(400)}}`,
        `{"a":${'['.repeat(40_000)}${']'.repeat(40_000)}}`,
      ),
    );
    await holds(40, anyJson, async (json) => {
      const token = await app.signUpToken();
      const bodies = {
        signup: { email: newEmail() },
        'register/options': {},
        register: await app.create({ device: newDevice() }, undefined, { token }),
      };
      [checked.length, created.length] = [0, 0];
      const outcomes = [];
      for (const [route, body] of Object.entries(bodies)) {
        // The text is put in by hand, because `JSON.stringify` cannot write the deepest value.
        const raw = JSON.stringify({ ...body, fields: 0 }).replace(/0}$/, () => `${json}}`);
        const answer = await app.post(route, undefined, { token, raw });
        outcomes.push(answer.body.code ?? answer.status);
      }

      const isBlank = /^(null|"\s*")$/.test(json);
      const fits = isBlank || (json.startsWith('{') && Buffer.byteLength(json) <= 1024);
      expect(outcomes).toEqual(fits ? [202, 200, 200] : Array(3).fill('validation_failed'));
      const given = [...checked, ...created].map((fields) => JSON.stringify(fields));
      expect(given).toEqual(isBlank ? ['{}', '{}'] : Array(fits ? 4 : 0).fill(json));
    });
    expect({}).not.toHaveProperty('isAdmin');
    expect(app.logs).toEqual([]);
  });
});
