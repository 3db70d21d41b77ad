import { Controller, Get, Injectable, Req, UseGuards } from '@nestjs/common';
import { PasskeyGuard, PasskeyUser, SkipPasskey } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock, setClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { jwt, JwtAuthGuard } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

@Controller()
class OrderController {
  @UseGuards(JwtAuthGuard, PasskeyGuard)
  @Get('after')
  after(@PasskeyUser() user, @Req() request) {
    return { user, requestUser: request.user };
  }

  @UseGuards(PasskeyGuard, JwtAuthGuard)
  @Get('before')
  before(@PasskeyUser() user, @Req() request) {
    return { user, requestUser: request.user };
  }
}

const module = { controllers: [OrderController] };

describeOnEachStorage('PasskeyGuard', (engine) => {
  const app = useApp({ engine, users: User, module });

  it.each([undefined, 'garbage', `pkt_${'A'.repeat(43)}`])(
    'answers 401 for the token %p',
    async (token) => {
      await app.refuses(() => app.get('/me', { token }), 401, 'unauthenticated');
    },
  );

  it('reads the scheme in any case, and keeps tokens and proofs only as hashes', async () => {
    const person = await app.enrol();
    const [token, proof] = [await app.login(person), await app.prove(person)];
    bodyOf(await app.get('/me', { authorization: `bearer  ${token}` }));
    for (const value of [token, proof])
      expect(JSON.stringify(await app.rows())).not.toContain(value.slice(4));
  });

  it("answers the app's own login with 403 and options, whose proof then passes", async () => {
    const person = await app.enrol();
    const refusal = await app.get('/me', { token: person.jwt });
    expect(refusal.body.options.allowCredentials).toMatchObject([
      { id: person.passkey.credential_id },
    ]);
    const proof = await app.answer(refusal, person);
    expect(bodyOf(await app.get('/me', { token: person.jwt, proof })).id).toBe(person.id);
  });

  it('gives null options to a user without a passkey', async () => {
    const { jwt: token } = await app.signUp();
    expect(
      (await app.refuses(() => app.get('/me', { token }), 403, 'passkey_required')).body.options,
    ).toBeNull();
  });

  it("refuses another user's answer to a guard's challenge", async () => {
    const [person, other] = [await app.enrol(), await app.enrol()];
    const { options } = (await app.get('/me', { token: person.jwt })).body;
    const assertion = other.device.get({ ...options, allowCredentials: [] });
    await app.refuses(() => app.post('verify', assertion), 401, 'credential_not_allowed');
  });

  it('signs nobody in with a proof, and takes no token for one', async () => {
    const person = await app.enrol();
    const [token, proof] = [await app.login(person), await app.prove(person)];
    for (const as of [{ proof }, { token: proof }, { token: proof.replace('pkp_', 'pkt_') }]) {
      expectRefusal(await app.get('/me', as), 401, 'unauthenticated');
    }
    expectRefusal(
      await app.get('/me', { token: person.jwt, proof: token }),
      403,
      'passkey_required',
    );
  });

  describe.each(['/before', '/after'])("%s the app's guard", (path) => {
    it("passes one user, and leaves request.user in the app's shape", async () => {
      const person = await app.enrol();
      for (const as of [
        { token: await app.login(person), 'x-app-token': person.jwt },
        { token: person.jwt, proof: await app.prove(person) },
      ]) {
        const { user, requestUser } = bodyOf(await app.get(path, as));
        expect(user.email).toBe(person.email);
        expect(requestUser).toEqual({ id: person.id, iat: expect.any(Number) });
      }
    });

    it("refuses one user's passkey with another's JWT", async () => {
      const [thief, victim] = [await app.enrol(), await app.enrol()];
      expectRefusal(
        await app.get(path, { token: await app.login(thief), 'x-app-token': victim.jwt }),
        401,
        'unauthenticated',
      );
      expectRefusal(
        await app.get(path, { token: victim.jwt, proof: await app.prove(thief) }),
        403,
        'passkey_required',
      );
    });
  });

  it('takes a token for 12 hours and a proof for 5 minutes', async () => {
    const person = await app.enrol();
    setClock(Date.now());
    const [token, proof] = [await app.login(person), await app.prove(person)];
    const statuses = async () => [
      (await app.get('/me', { token })).status,
      (await app.get('/me', { token: person.jwt, proof })).status,
    ];
    for (const [ms, expected] of [
      [299_999, [200, 200]],
      [1, [200, 403]],
      [12 * 3_600_000 - 300_001, [200, 403]],
      [1, [401, 403]],
    ]) {
      advanceClock(ms);
      expect(await statuses()).toEqual(expected);
    }
  });

  it('ends one token at logout', async () => {
    const person = await app.enrol();
    const [token, other] = [await app.login(person), await app.login(person)];
    bodyOf(await app.post('logout', undefined, { token }), 204);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    bodyOf(await app.get('/me', { token: other }));
    for (const as of [{}, { token }, { token: person.jwt }])
      await app.refuses(() => app.post('logout', undefined, as), 401, 'unauthenticated');
  });

  it.each(['delete', 'softDelete'])("ends a user's tokens and logins on %s", async (method) => {
    const person = await app.enrol();
    const token = await app.login(person);
    await app.dataSource.getRepository(User)[method](person.id);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expectRefusal(await app.get('', { token: person.jwt }), 401, 'unauthenticated');
    expectRefusal(await app.post('login', await app.sign(person)), 401, 'unknown_credential');
  });

  it('takes no id that the database would coerce or choke on for a user', async () => {
    const person = await app.enrol();
    for (const id of [`${person.id}abc`, `0${person.id}`, '99999999999999999999', '\0']) {
      expectRefusal(await app.get('', { token: jwt.sign({ id }) }), 401, 'unauthenticated');
    }
  });
});

describe('a subclass that has Passport check every route', () => {
  @Injectable()
  class NeverSkippingGuard extends PasskeyGuard {
    canActivate(context) {
      return Object.getPrototypeOf(PasskeyGuard.prototype).canActivate.call(this, context);
    }
  }
  @Controller()
  @UseGuards(NeverSkippingGuard)
  class SkippedController {
    @SkipPasskey() @Get('skipped') skipped() {}
  }
  const app = useApp({ engine: SQLITE, users: User, module: { controllers: [SkippedController] } });

  it('needs a passkey on a skipped route too', async () => {
    const person = await app.enrol();
    expectRefusal(await app.get('/skipped', { token: person.jwt }), 403, 'passkey_required');
    bodyOf(await app.get('/skipped', { token: await app.login(person) }));
  });
});

describe('a route that uses the guard wrongly', () => {
  class GuardWithOwnOptions extends PasskeyGuard {
    getAuthenticateOptions = () => ({ session: false });
  }

  @Controller()
  class CarelessController {
    @Get('unguarded') unguarded(@PasskeyUser() user) {
      return user;
    }
    @UseGuards(GuardWithOwnOptions) @Get('own-options') ownOptions() {}
  }

  const app = useApp({
    engine: SQLITE,
    users: User,
    module: { controllers: [CarelessController] },
  });

  it.each([
    ['/unguarded', '@PasskeyUser() needs PasskeyGuard'],
    ['/own-options', 'getAuthenticateOptions must include'],
  ])('answers 500 at %s, and logs how to fix the mistake', async (path, hint) => {
    bodyOf(await app.get(path, { token: await app.login(await app.enrol()) }), 500);
    expect(app.logs.at(-1)).toContain(hint);
  });
});
