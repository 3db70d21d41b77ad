import { Controller, Get } from '@nestjs/common';
import { PasskeyCeremonies, PasskeyError, RequirePasskey } from 'nestjs-passkey';
import { adjustablePolicy, newEmail, useAccountApp } from '../../support/accounts.js';
import { SECRET, withApp } from '../../support/app.js';
import { expectRefusal, newDevice, ORIGIN, withResponse } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

@Controller()
class VaultController {
  @RequirePasskey({ maxAgeMs: 1000, userVerified: true }) @Get('vault') open() {}
}

/** Sends a request that is refused, and splits the one line that this logs. */
async function logOf(app, send) {
  app.debugLines.length = 0;
  await send();
  expect(app.debugLines).toHaveLength(1);
  const [line] = app.debugLines;
  const part = (pattern) => JSON.parse(pattern.exec(line)?.[1] ?? 'null');
  return { line, expected: part(/ Expected (\{.*?\})\./), received: part(/ Received (\{.*\})\.$/) };
}

describe('the debug log', () => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const app = useAccountApp({
    engine: SQLITE,
    users: User,
    options: { debug: true, policies: [AdjustablePolicy] },
    module: { controllers: [VaultController] },
  });
  let person;
  beforeEach(async () => (person = await app.enrol()));
  const logOfLogin = (settings, optionsBody?) =>
    logOf(app, async () => app.post('login', await app.sign(person, settings, optionsBody)));

  it('says which origin came, and which were expected', async () => {
    const { line } = await logOfLogin({ origin: 'http://localhost:5173', counter: 7 });
    expect(line).toBe(
      'Refused a login with 401 origin_mismatch: The origin "http://localhost:5173" is not one of the relying party\'s origins. ' +
        'Expected {"origins":["https://acme.example"],"rpId":"acme.example","flags":["UP"]}. ' +
        'Received {"origin":"http://localhost:5173","rpId":"acme.example","flags":["UP","UV"],"counter":7}.',
    );
  });

  it('names the RP ID behind a hash if that is a domain of the origin, and else gives the hash', async () => {
    expect((await logOfLogin({ rpId: 'example' })).received.rpId).toBe('example');
    expect((await logOfLogin({ rpId: 'other.test' })).received.rpId).toMatch(
      /^unknown, with SHA-256 [\da-f]{64}$/,
    );
  });

  it('says which flags the challenge asked for, and which came', async () => {
    expect(
      await logOfLogin({ userVerified: false }, { user_verification: 'required' }),
    ).toMatchObject({
      line: expect.stringContaining('401 user_not_verified'),
      expected: { flags: ['UP', 'UV'] },
      received: { flags: ['UP'] },
    });
  });

  it('names the site that has framed the page', async () => {
    const { received } = await logOfLogin({
      clientData: { crossOrigin: true, topOrigin: 'https://shop.test' },
    });
    expect(received).toMatchObject({ crossOrigin: true, topOrigin: 'https://shop.test' });
  });

  it('explains a registration and a sign-up too', async () => {
    for (const [name, token] of [
      ['registration', (await app.signUp()).jwt],
      ['sign-up', await app.signUpToken()],
    ]) {
      const send = await app.prepare(token, { settings: { origin: 'https://www.acme.example' } });
      expect(await logOf(app, send)).toMatchObject({
        line: expect.stringContaining(`Refused a ${name} with 400 origin_mismatch`),
        expected: { origins: [ORIGIN] },
        received: { origin: 'https://www.acme.example', rpId: 'acme.example', flags: ['UP', 'UV'] },
      });
    }
  });

  it('says what it can of a damaged credential, and leaves the refusal as it is', async () => {
    const damaged = withResponse(await app.sign(person), { authenticatorData: 'AAAA' });
    const { received } = await logOf(app, async () =>
      expectRefusal(await app.post('login', damaged), 400, 'malformed_credential'),
    );
    expect(received).toEqual({ origin: ORIGIN });
    const finishing = () => app.nest.get(PasskeyCeremonies).finishAuthentication(null);
    expect(
      await logOf(app, () =>
        expect(finishing()).rejects.toMatchObject({ code: 'malformed_credential' }),
      ),
    ).toMatchObject({ expected: { origins: [ORIGIN] }, received: null });
  });

  it('says what a guarded route requires, and which kinds of credential came', async () => {
    const proof = await app.prove(person, { userVerified: false });
    expect(await logOf(app, () => app.get('/vault', { token: person.jwt, proof }))).toEqual({
      line: expect.stringContaining('Refused VaultController.open with 403 passkey_required'),
      expected: { origins: [ORIGIN], maxAgeMs: 1000, userVerified: true },
      received: { bearer: 'not issued by this module', proofHeader: 'proof', hasCookies: false },
    });
    expect(await logOf(app, () => app.get('/me', { token: proof, cookie: 'a=b' }))).toMatchObject({
      line: expect.stringContaining('401 unauthenticated'),
      received: { bearer: 'proof', proofHeader: 'none', hasCookies: true },
    });
  });

  it.each([
    [
      'a bad field',
      () => app.post('verify/options', { email: 7 }),
      'PasskeyAuthenticationController.verifyOptions with 400 validation_failed',
    ],
    [
      'broken JSON',
      () => app.post('login', undefined, { raw: '{' }),
      'a body with 400 validation_failed',
    ],
    [
      'a missing token',
      () => app.get(''),
      'PasskeyManagementController.list with 401 unauthenticated',
    ],
    [
      'a registration by nobody',
      () => app.post('register/options', {}),
      'registerOptions with 401 unauthenticated',
    ],
  ])("has a line for %s on one of the module's routes", async (_, send, text) =>
    expect((await logOf(app, send)).line).toContain(text),
  );

  it("keeps a client's text on one line, and short", async () => {
    const origin = `https://a\n\u001b[31m\u2028"@${'x'.repeat(3000)}`;
    const { line } = await logOfLogin({
      origin,
      clientData: { crossOrigin: origin, topOrigin: origin },
    });
    expect(line).toMatch(/^[ -?A-~]{1,700}$/);
  });

  it("keeps the message of the app's own PasskeyError on one line", async () => {
    rules.authentication = () => {
      throw new PasskeyError('unauthenticated', 'Banned:\r\n\u2028\u001b[31mZoë');
    };
    expect((await logOfLogin({})).line).toContain('unauthenticated: Banned:????[31mZoë Expected');
  });

  it('holds no secret, token or email', async () => {
    const [email, token, assertion] = [newEmail(), await app.login(person), await app.sign(person)];
    const link = await app.signUpToken(email);
    app.debugLines.length = 0;
    rules.authentication = ({ user }) => ({ refuse: `${user.email} is not welcome.` });
    await app.post('login', assertion);
    await app.get(`/me?email=${email}&token=${token}`, {
      token: `${token}x`,
      cookie: `passkey=${token}`,
    });
    await app.post('recover/code', { email, code: 'ABCDE-FGHJK-MNPQR-STVWX' });
    await app.post('signup', { email: `${email}\n,x` });
    await app.post(
      'register',
      await app.create({ device: newDevice() }, { origin: 'https://x.test' }, { token: link }),
      { token: link },
    );
    await app.get('/me', { token: link });
    expect(app.debugLines).toHaveLength(6);
    const { clientDataJSON, signature } = assertion.response;
    const { challenge } = JSON.parse(Buffer.from(clientDataJSON, 'base64url'));
    for (const secret of [SECRET, '@', token, link, 'ABCDE', challenge, signature, assertion.id])
      expect(app.debugLines.join()).not.toContain(secret);
  });

  it('is silent about what passes', async () => {
    app.debugLines.length = 0;
    await app.get('/me', { token: await app.login(person) });
    expect(app.debugLines).toEqual([]);
  });
});

describe('the debug log of another app', () => {
  it('names the origin of a request that cookie mode takes for forged', () =>
    withApp({ engine: SQLITE, users: User, options: { debug: true, cookie: true } }, async (app) =>
      expect(
        await logOf(app, () => app.post('verify/options', {}, { origin: 'http://localhost:5173' })),
      ).toMatchObject({
        expected: { origins: [ORIGIN] },
        received: { origin: 'http://localhost:5173' },
      }),
    ));

  it('is off by default', () =>
    withApp({ engine: SQLITE, users: User }, async (app) => {
      expectRefusal(await app.get('/me'), 401, 'unauthenticated');
      expectRefusal(await app.post('login', undefined, { raw: '{' }), 400, 'validation_failed');
      expect(app.debugLines).toEqual([]);
    }));
});
