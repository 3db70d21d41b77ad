import { Body, Controller, Get, HttpCode, Inject, Post, Req, Res, UseGuards } from '@nestjs/common';
import {
  PasskeyCeremonies,
  PasskeyGuard,
  PasskeyService,
  PasskeyUser,
  RequirePasskey,
} from 'nestjs-passkey';
import { Pruner } from '../../../src/storage/pruner.js';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, using } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { jwt, JwtAuthGuard } from '../../support/jwt.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { User } from '../../support/user.entity.js';

// Whoever finds a security key without a PIN can give it one. Here they sign in with the key, get the app's
// own JWT, and offer that JWT as the second factor that vouches for the new PIN.

const mint = ({ id }) => ({ token: jwt.sign({ id }) });
const NO_PIN = { userVerified: false };

@Controller()
class AppController {
  constructor(@Inject(PasskeyCeremonies) private ceremonies) {}

  @RequirePasskey({ userVerified: true }) @Get('pin') pin() {}

  @Post('mint/:method')
  @HttpCode(200)
  async mint(@Req() request, @Res({ passthrough: true }) response) {
    const finish = this.ceremonies[request.params.method].bind(this.ceremonies);
    return mint((await finish(request.body, { request, response })).user);
  }

  @UseGuards(PasskeyGuard)
  @Post('exchange')
  @HttpCode(200)
  exchange(@PasskeyUser() user) {
    return mint(user);
  }

  @UseGuards(PasskeyGuard)
  @Post('step-up')
  @HttpCode(200)
  stepUp(@Body() body, @Req() request, @Res({ passthrough: true }) response) {
    return this.verify(body, request, response);
  }

  @UseGuards(JwtAuthGuard)
  @Post('own-verify')
  @HttpCode(200)
  async verify(@Body() body, @Req() request, @Res({ passthrough: true }) response) {
    const exchange = { request, response, signedInAs: request.user.id };
    return { proof: (await this.ceremonies.finishVerification(body, exchange)).proof };
  }
}

const base = { engine: SQLITE, users: User, module: { controllers: [AppController] } };

async function signIn(app, person, path = 'login', settings?) {
  return bodyOf(await app.post(path, await app.sign(person, settings))).token;
}

/** Shows the passkey with a PIN beside the app's login, and gives the status of a route that demands one. */
async function statusAfterVouching(app, person, as, { path = 'verify', ...settings } = {}) {
  const { proof } = bodyOf(await app.post(path, await app.sign(person, settings), as));
  return (await app.get('/pin', { ...as, proof })).status;
}

describeOnAllPairs('a JWT that loginResponse mints', (engine) => {
  const app = useApp({ ...base, engine, options: { loginResponse: (_, { user }) => mint(user) } });

  it('does not vouch for the passkey that earned it, however much later', async () => {
    const person = await app.enrol(NO_PIN);
    const as = { token: await signIn(app, person) };
    advanceClock(1000 * 86_400_000);
    await app.nest.get(Pruner).prune();
    for (const path of ['verify', '/own-verify'])
      expect(await statusAfterVouching(app, person, as, { path })).toBe(403);
    const { options } = (await app.get('/pin', as)).body;
    await app.refuses(
      () => app.post('verify', person.device.get(options), as),
      401,
      'user_not_verified',
    );
    expect((await app.stored(person.passkey)).uvInitialized).toBe(false);
  });

  it('does not vouch for a second key that was found with the first, even once the first is deleted', async () => {
    const person = await app.enrol();
    const service = app.nest.get(PasskeyService);
    const second = await app.register(person, NO_PIN, {
      token: await service.createEnrollment(person.id),
    });
    const token = await signIn(app, person, 'login', { ...using(person.passkey), ...NO_PIN });
    await service.remove(person.id, person.passkey);
    expect(await statusAfterVouching(app, person, { token }, using(second))).toBe(403);
  });

  it("leaves the app's login able to vouch for a user who never signed in without a PIN", async () => {
    await signIn(app, await app.enrol(NO_PIN));
    const person = await app.enrol();
    const proof = await app.prove(person);
    await signIn(app, person);
    await app.register(person, NO_PIN, { token: person.jwt, proof });
    expect(await statusAfterVouching(app, person, { token: person.jwt })).toBe(200);
  });

  it('is given to each of several first logins at once', async () => {
    const person = await app.enrol({ ...NO_PIN });
    await Promise.all(
      Array.from({ length: 5 }, () => signIn(app, person, 'login', { counter: 0 })),
    );
    expect(await statusAfterVouching(app, person, { token: person.jwt })).toBe(403);
  });
});

describe('a JWT that a controller mints from PasskeyCeremonies', () => {
  const app = useApp(base);

  it.each(['finishAuthentication', 'finishLogin', 'finishVerification'])(
    'does not vouch for the passkey after %s',
    async (method) => {
      const person = await app.enrol(NO_PIN);
      const token = await signIn(app, person, `/mint/${method}`);
      for (const path of ['verify', '/own-verify'])
        expect(await statusAfterVouching(app, person, { token }, { path })).toBe(403);
    },
  );

  it("does not vouch, and nor does signedInAs beside the passkey's own token", async () => {
    const person = await app.enrol(NO_PIN);
    const as = { token: await app.login(person) };
    expect(await statusAfterVouching(app, person, as, { path: '/step-up' })).toBe(403);
  });

  it('is not suspected where the passkey was only a second factor', async () => {
    const person = await app.enrol(NO_PIN);
    const [as, path] = [{ token: person.jwt }, '/own-verify'];
    expect(await statusAfterVouching(app, person, as, { path, ...NO_PIN })).toBe(403);
    expect(await statusAfterVouching(app, person, as, { path })).toBe(200);
  });
});

describe('a JWT from a sessions class', () => {
  const app = useApp({
    ...base,
    options: JWT_SESSIONS,
  });

  it("does not vouch from a header that only the app's guard reads", async () => {
    const person = await app.enrol(NO_PIN);
    const as = { 'x-app-token': await signIn(app, person) };
    expect(await statusAfterVouching(app, person, as)).toBe(403);
  });
});

it("a request that carries a sessions class's token does not vouch, whatever the app says", () =>
  withApp(
    { ...base, options: { ...JWT_SESSIONS, isLoginWithoutPasskey: () => true } },
    async (app) => {
      const person = await app.enrol(NO_PIN);
      expect(await statusAfterVouching(app, person, { token: await signIn(app, person) })).toBe(
        403,
      );
      expect(await statusAfterVouching(app, person, { token: person.jwt })).toBe(200);
    },
  ));

describe('with isLoginWithoutPasskey', () => {
  const app = useApp({
    ...base,
    options: { isLoginWithoutPasskey: async (user) => user.method === 'password' },
  });
  const byPassword = ({ id }) => ({ token: jwt.sign({ id, method: 'password' }) });

  it.each(['verify', '/own-verify'])(
    'a password login vouches at %s, and a minted one does not',
    async (path) => {
      const person = await app.enrol(NO_PIN);
      const token = await signIn(app, person, '/mint/finishLogin');
      expect(await statusAfterVouching(app, person, { token }, { path })).toBe(403);
      expect(await statusAfterVouching(app, person, byPassword(person), { path })).toBe(200);
    },
  );

  it('a JWT for which a passkey token was exchanged does not vouch', async () => {
    const person = await app.enrol(NO_PIN);
    const { token } = bodyOf(await app.post('/exchange', {}, { token: await app.login(person) }));
    expect(await statusAfterVouching(app, person, { token })).toBe(403);
  });

  it("another user's password login does not vouch", async () => {
    const [person, other] = [await app.enrol(NO_PIN), await app.signUp()];
    const assertion = await app.sign(person, {}, { user_verification: 'required' });
    expectRefusal(await app.post('verify', assertion, byPassword(other)), 401, 'user_not_verified');
  });
});
