import { Controller, Get, Post, UseGuards } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { PasskeyGuard, PasskeyUser, RequirePasskey } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

const isAdmin = (user) => user.name === 'Admin';
const DEADLINE = Date.now() + 86_400_000;

@Controller()
class RoutesController {
  @RequirePasskey({ when: isAdmin }) @Get('orders') orders(@PasskeyUser() user) {
    return { email: user.email };
  }
  @RequirePasskey({ when: async () => Date.now() >= DEADLINE }) @Get('from-a-date') fromDate() {}
  @RequirePasskey({ when: (_, { headers }) => JSON.parse(headers['x-when']).value })
  @Get('by-header')
  byHeader() {}
  @RequirePasskey({ confirm: true, when: (_, { body }) => body.amount > 100 }) @Post('pay') pay() {}
}

@Controller('both')
@RequirePasskey({ ifEnrolled: true })
class CombinedController {
  @RequirePasskey({ maxAgeMs: 60_000, when: isAdmin }) @Get() get() {}
}

@Controller('guarded')
@UseGuards(PasskeyGuard)
class GuardedController {
  @RequirePasskey({ when: () => false }) @Get() get() {}
}

describe('a requirement with when', () => {
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { isActive: ({ name }) => name !== 'Banned' },
    module: {
      controllers: [RoutesController, CombinedController, GuardedController],
      providers: [{ provide: APP_GUARD, useClass: PasskeyGuard }],
    },
  });

  it('holds for the users whom it picks, by the stored user and not by their login', async () => {
    const admin = await app.enrol({}, { name: 'Admin' });
    const token = jwt.sign({ id: admin.id, name: 'No admin' });
    const proof = await app.answer(await app.get('/orders', { token }), admin);
    bodyOf(await app.get('/orders', { token, proof }));
  });

  it('asks the others only to be signed in and active, and still gives the user', async () => {
    const person = await app.enrol();
    expect(bodyOf(await app.get('/orders', { token: person.jwt }))).toEqual({
      email: person.email,
    });
    expectRefusal(await app.get('/orders'), 401, 'unauthenticated');
    const banned = await app.signUp({ name: 'Banned' });
    expectRefusal(await app.get('/orders', { token: banned.jwt }), 403, 'user_inactive');
  });

  it('is decided anew for each request', async () => {
    const { jwt: token } = await app.signUp();
    bodyOf(await app.get('/from-a-date', { token }));
    advanceClock(86_400_000);
    expectRefusal(await app.get('/from-a-date', { token }), 403, 'passkey_required');
  });

  it('is waived only by false, and not by a failure', async () => {
    const { jwt: token } = await app.signUp();
    const get = (text) => app.get('/by-header', { token, 'x-when': text });
    for (const value of [undefined, null, 0, '', 'false', true])
      expectRefusal(await get(JSON.stringify({ value })), 403, 'passkey_required');
    bodyOf(await get('{"value":false}'));
    bodyOf(await get('not JSON'), 500);
  });

  it('can ask for a confirmation of some requests', async () => {
    const person = await app.enrol();
    const pay = (amount, proof?) => app.post('/pay', { amount }, { token: person.jwt, proof });
    bodyOf(await pay(5), 201);
    bodyOf(await pay(500, await app.answer(await pay(500), person)), 201);
  });

  it("waives only itself, and leaves the controller's requirement as it is", async () => {
    const [admin, person] = [await app.enrol({}, { name: 'Admin' }), await app.enrol()];
    const tokens = [await app.login(admin), await app.login(person)];
    advanceClock(61_000);
    expectRefusal(await app.get('/both', { token: tokens[0] }), 403, 'passkey_required');
    bodyOf(await app.get('/both', { token: tokens[1] }));
    expectRefusal(await app.get('/both', { token: person.jwt }), 403, 'passkey_required');
    bodyOf(await app.get('/both', { token: (await app.signUp()).jwt }));
    const newAdmin = await app.signUp({ name: 'Admin' });
    expectRefusal(await app.get('/both', { token: newAdmin.jwt }), 403, 'passkey_required');
    expectRefusal(await app.get('/guarded', { token: person.jwt }), 403, 'passkey_required');
  });

  it('must be a function', () => {
    expect(() => RequirePasskey({ when: false })).toThrow('when must be a function');
  });
});
