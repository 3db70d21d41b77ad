import { inspect } from 'node:util';
import { Controller, Post, UseGuards } from '@nestjs/common';
import fc from 'fast-check';
import { PasskeyEvents, PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { newEmail, tokenIn, useAccountApp } from '../support/accounts.js';
import { SECRET } from '../support/app.js';
import { anyText, anyValue, damage, damaged, holds } from '../support/arbitraries.js';
import { bodyOf, expectRefusal, newDevice, withResponse } from '../support/client.js';
import { describeOnEachStorage } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';

@Controller()
class GuardedController {
  @RequirePasskey({ confirm: true }) @Post('confirm') confirm() {}
  @UseGuards(AppAttestGuard) @Post('attested') attested() {}
}

const FIELDS =
  'id rawId type response label enabled email credential_id user_verification remember app_name app_url mediation name address phone key_id challenge attestation code login keep_device'.split(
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
const escaped = (text) => encodeURIComponent(text.slice(0, 200).toWellFormed());

describeOnEachStorage('hostile input', (engine) => {
  const app = useAccountApp({
    engine,
    users: User,
    orm: { autoLoadEntities: true },
    options: {
      cookie: true,
      pages: true,
      stepUpToManage: false,
      maxPasskeys: 1000,
      loginResponse: (body, { token }) => ({ ...body, token }),
    },
    module: { imports: optionalModules({}, undefined, engine), controllers: [GuardedController] },
  });

  it.each(ROUTES)('gives no 5xx and no login at %s %s', async (method, route) => {
    const person = await app.enrol();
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
        const { status } = await app.send(method, path, body, isSignedIn ? { token } : headers);
        expect(status).toBeLessThan(500);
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

  it('lets no token, proof, challenge or secret reach a log or an event, even as statements fail', async () => {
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
    ])
      app.nest.get(PasskeyEvents).on(`passkey.${name}`, (event) => heard.push(event));
    const newcomer = await app.redeem(await app.signUpToken(), { login: true });
    const [code] = await app.newCodes(newcomer);
    await app.redeem(await app.tokenForCode(newcomer.user, code));
    await app.recoveryToken(newcomer.user);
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
    const text = inspect(heard, { depth: 9, maxStringLength: null });
    expect(text).toMatch(/column.*stamp|SQLITE_ERROR/);
    for (const secret of [token, proof, enrollment, options.challenge, code, SECRET])
      expect(text).not.toContain(secret.slice(4, 30));
    expect(text).not.toMatch(/pk[tpe]_[\w-]{20}/);
  });
});
