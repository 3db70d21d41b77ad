import { Body, Controller, Get, HttpCode, Post, Put, UseGuards } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { PasskeyGuard, PasskeyService, RequirePasskey, SkipPasskey } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock, setClock } from '../../support/clock.js';
import { describeOnAllPairs, SQLITE } from '../../support/databases.js';
import { JwtAuthGuard } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

@Controller()
class BankController {
  @RequirePasskey({ maxAgeMs: 60_000 }) @Get('recent') recent() {}
  @RequirePasskey({ userVerified: true }) @Get('verified') verified() {}
  @RequirePasskey({ ifEnrolled: true }) @Get('optional') optional() {}
  @RequirePasskey({ confirm: true }) @Put('transfers') replace() {}

  // The guard runs three times, around the app's own.
  @UseGuards(PasskeyGuard, JwtAuthGuard, PasskeyGuard)
  @RequirePasskey({ confirm: true })
  @Post('transfers')
  @HttpCode(200)
  transfer(@Body() body) {
    return body;
  }
}

@RequirePasskey({ maxAgeMs: 60_000, ifEnrolled: true })
@Controller('admin')
class AdminController {
  @Get() index() {}
  @RequirePasskey({ maxAgeMs: 600_000, userVerified: true }) @Get('both') both() {}
  @UseGuards(PasskeyGuard) @Get('plain') plain() {}
  @SkipPasskey() @Get('help') help() {}
}

@Controller()
@RequirePasskey()
class StrictController {
  @RequirePasskey({ confirm: true }) @Post('confirm') confirm() {}
}

class Reports {
  @Get() report() {}
}

@Controller('daily')
@RequirePasskey()
class DailyReports extends Reports {}

@Controller('yearly')
@RequirePasskey({ userVerified: true })
class YearlyReports extends Reports {}

const module = {
  controllers: [BankController, AdminController, StrictController, DailyReports, YearlyReports],
};
const TRANSFER = { to: 'Savings', amount: 10, note: null };

describeOnAllPairs('@RequirePasskey', (engine) => {
  const app = useApp({ engine, users: User, module });
  const needsPasskey = (send) => app.refuses(send, 403, 'passkey_required');

  it('applies the requirement of each controller to a handler that both inherit', async () => {
    const token = await app.login(await app.enrol(), { userVerified: false });
    bodyOf(await app.get('/daily', { token }));
    await needsPasskey(() => app.get('/yearly', { token }));
    bodyOf(await app.get('/daily', { token }));
  });

  it('takes a token until it is too old, and then a proof beside it', async () => {
    const person = await app.enrol();
    setClock(Date.now());
    const token = await app.login(person);
    advanceClock(60_000);
    bodyOf(await app.get('/recent', { token }));
    advanceClock(1);
    const proof = await app.answer(await needsPasskey(() => app.get('/recent', { token })), person);
    bodyOf(await app.get('/recent', { token, proof }));
    advanceClock(60_001);
    await needsPasskey(() => app.get('/recent', { token, proof }));
  });

  it('demands user verification in its options, and holds the answer to that', async () => {
    const person = await app.enrol();
    const token = await app.login(person, { userVerified: false });
    const refusal = await needsPasskey(() => app.get('/verified', { token }));
    expect(refusal.body.options.userVerification).toBe('required');
    const weak = person.device.get(refusal.body.options, { userVerified: false });
    await app.refuses(() => app.post('verify', weak), 401, 'user_not_verified');
    bodyOf(await app.get('/verified', { token, proof: await app.answer(refusal, person) }));
  });

  it('lets a user without a passkey through ifEnrolled, but not one whose passkey is disabled', async () => {
    const person = await app.signUp();
    const as = { token: person.jwt };
    expectRefusal(await app.get('/optional'), 401, 'unauthenticated');
    bodyOf(await app.get('/optional', as));
    const passkey = await app.register(person);
    await needsPasskey(() => app.get('/optional', as));
    await app.nest.get(PasskeyService).disable(person, passkey);
    expect((await needsPasskey(() => app.get('/optional', as))).body.options).toBeNull();
  });

  it("holds a handler to its own demands and its controller's", async () => {
    const [person, newcomer] = [await app.enrol(), await app.signUp()];
    bodyOf(await app.get('/admin/help'));
    bodyOf(await app.get('/admin', { token: newcomer.jwt }));
    for (const path of ['/admin/both', '/admin/plain'])
      await needsPasskey(() => app.get(path, { token: newcomer.jwt }));
    const [weak, strong] = [
      await app.login(person, { userVerified: false }),
      await app.login(person),
    ];
    bodyOf(await app.get('/admin', { token: weak }));
    await needsPasskey(() => app.get('/admin/both', { token: weak }));
    bodyOf(await app.get('/admin/both', { token: strong }));
    advanceClock(61_000);
    await needsPasskey(() => app.get('/admin/both', { token: strong }));
  });

  it('demands the confirmation that a handler asks for, though its controller asks for none', async () => {
    const person = await app.enrol();
    expectRefusal(
      await app.post('/confirm', {}, { token: person.jwt, proof: await app.prove(person) }),
      403,
      'passkey_required',
    );
  });

  describe('with confirm', () => {
    let person, as;
    beforeEach(async () => {
      person = await app.enrol();
      const token = person.jwt;
      as = {
        token,
        proof: await app.answer(await app.post('/transfers', TRANSFER, { token }), person),
      };
    });

    it('passes the request once, however its JSON is laid out', async () => {
      const raw = '{ "note": null, "amount": 10.0, "to": "S\\u0061vings" }';
      expect(bodyOf(await app.post('/transfers', undefined, { ...as, raw }))).toEqual(TRANSFER);
      await needsPasskey(() => app.post('/transfers', TRANSFER, as));
    });

    it('passes one of twenty parallel copies', async () => {
      const answers = await Promise.all(
        Array.from({ length: 20 }, () => app.post('/transfers', TRANSFER, as)),
      );
      expect(answers.map(({ status }) => status).sort()).toEqual([200, ...Array(19).fill(403)]);
    });

    it('passes no other request, and is not used up by one', async () => {
      const other = await app.enrol();
      for (const send of [
        () => app.post('/transfers', { ...TRANSFER, amount: 1000 }, as),
        () => app.post('/transfers', { ...TRANSFER, amount: '10' }, as),
        () => app.post('/transfers', { ...TRANSFER, extra: {} }, as),
        () =>
          app.post('/transfers', undefined, {
            ...as,
            raw: '{"to":"Savings","amount":10,"note":1e999}',
          }),
        () =>
          app.post('/transfers', undefined, {
            ...as,
            raw: '{"to":"Savings","amount":10,"note":null,"__proto__":{}}',
          }),
        () => app.post('/transfers?express=1', TRANSFER, as),
        () => app.send('PUT', '/transfers', TRANSFER, as),
        () => app.post('/transfers', TRANSFER, { ...as, token: other.jwt }),
        () => app.get('/me', as),
        () => app.get('/recent', as),
        () => app.post('register/options', {}, as),
      ])
        await needsPasskey(send);
      bodyOf(await app.post('/transfers', TRANSFER, as));
    });

    it('takes neither a fresh token nor an ordinary proof', async () => {
      const ordinary = {
        token: await app.login(person),
        proof: await app.prove(person),
        'x-app-token': person.jwt,
      };
      await needsPasskey(() => app.post('/transfers', TRANSFER, ordinary));
    });

    it('earns no token with its challenge', async () => {
      const { options } = (await app.post('/transfers', {}, as)).body;
      await app.refuses(
        () => app.post('login', person.device.get(options)),
        401,
        'challenge_invalid',
      );
    });

    it.each([
      ['multipart/form-data; boundary=x', '--x--'],
      ['text/plain', 'pay 1000'],
      ['application/json', `${'['.repeat(5000)}${']'.repeat(5000)}`],
    ])('refuses a body that it cannot read: %s', async (type, raw) => {
      await app.refuses(
        () => app.post('/transfers', undefined, { ...as, raw, 'content-type': type }),
        400,
        'validation_failed',
      );
    });

    it('confirms a form, and a request without a body', async () => {
      for (const request of [
        { raw: 'to=Savings', 'content-type': 'application/x-www-form-urlencoded' },
        {},
      ]) {
        const send = (proof?) =>
          app.post('/transfers', undefined, { ...request, token: person.jwt, proof });
        bodyOf(await send(await app.answer(await send(), person)));
      }
    });
  });
});

describe('@RequirePasskey', () => {
  it.each([{ maxAge: 5 }, { maxAgeMs: NaN }, { confirm: 'yes' }])(
    'refuses %p where it is written',
    (given) => {
      expect(() => RequirePasskey(given)).toThrow(`@RequirePasskey().${Object.keys(given)[0]}`);
    },
  );
});

describe('PasskeyGuard as a global guard', () => {
  @Controller()
  class PlainController {
    @Get('private') closed() {}
    @SkipPasskey() @Get('open') open() {}
  }

  @SkipPasskey()
  @Controller('site')
  class SiteController {
    @Get() home() {}
    @RequirePasskey() @Get('account') account() {}
    @UseGuards(PasskeyGuard) @Get('orders') orders() {}
  }

  it("guards all but what opts out, and the module's own routes", async () => {
    const global = {
      controllers: [PlainController, SiteController],
      providers: [{ provide: APP_GUARD, useClass: PasskeyGuard }],
    };
    await withApp({ engine: SQLITE, users: User, module: global }, async (app) => {
      const token = await app.login(await app.enrol());
      for (const path of ['/open', '/site']) bodyOf(await app.get(path));
      for (const path of ['/private', '/site/account', '/site/orders']) {
        expectRefusal(await app.get(path), 401, 'unauthenticated');
        bodyOf(await app.get(path, { token }));
      }
    });
  });
});
