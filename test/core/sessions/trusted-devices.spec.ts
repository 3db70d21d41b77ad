import { Controller, Get, Post } from '@nestjs/common';
import { PasskeyEvents, PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const DAY = 86_400_000;

@Controller()
class VaultController {
  @RequirePasskey({ maxAgeMs: 60_000 }) @Get('vault') vault() {}
  @RequirePasskey({ confirm: true }) @Post('wipe') wipe() {}
}

describeOnEachStorage('a trusted device', (engine) => {
  const app = useApp({
    engine,
    users: User,
    orm: { autoLoadEntities: true },
    options: { cookie: true, sessionRoutes: true },
    module: { controllers: [VaultController] },
  });
  const verify = async (person, fields, as?) =>
    app.post('verify', { ...(await app.sign(person)), ...fields }, as);
  const deviceCookieOf = (answer) => /__Host-passkey_device=[^;]+/.exec(cookiesOf(answer))?.[0];
  /** The headers of a browser that has the app's password login, and was closed since it was trusted. */
  const trust = async (person) => ({
    token: person.jwt,
    cookie: deviceCookieOf(await verify(person, { remember: true })),
  });
  const statusOf = async (as, path = '/me') => (await app.get(path, as)).status;

  it('passes the guard for rememberMs, from a cookie that no script or header can use', async () => {
    const person = await app.enrol();
    const answer = await verify(person, { remember: true });
    expect(answer.headers['set-cookie'][1]).toMatch(
      /^__Host-passkey_device=pkd_.*Max-Age=2592000.*HttpOnly; Secure/,
    );
    const as = { token: person.jwt, cookie: deviceCookieOf(answer) };
    advanceClock(29 * DAY);
    expect(await statusOf(as)).toBe(200);
    for (const proof of [answer.body.proof, as.cookie.split('=')[1]])
      expect(await statusOf({ token: person.jwt, proof })).toBe(403);
    advanceClock(DAY);
    expect(await statusOf(as)).toBe(403);
  });

  it('signs nobody in, and counts for no other user', async () => {
    const { cookie } = await trust(await app.enrol());
    expect(await statusOf({ cookie })).toBe(401);
    expect(await statusOf({ cookie: cookie.replace('_device', '') })).toBe(401);
    expect(await statusOf({ cookie, token: (await app.enrol()).jwt })).toBe(403);
  });

  it('is as old as the use of the passkey, and outlasts a later step-up', async () => {
    const person = await app.enrol();
    const as = await trust(person);
    advanceClock(300_001);
    expect(await statusOf(as, '/vault')).toBe(403);
    expectRefusal(await app.post('register/options', {}, as), 403, 'passkey_required');
    expect(cookiesOf(await verify(person, {}, as))).not.toContain('_device');
    advanceClock(DAY);
    expect(await statusOf(as)).toBe(200);
  });

  it('is never made from a confirmation', async () => {
    const person = await app.enrol();
    const { options } = (await app.post('/wipe', {}, { token: person.jwt })).body;
    const answer = await app.post('verify', { ...person.device.get(options), remember: true });
    expect([bodyOf(answer).single_use, answer.headers['set-cookie']]).toEqual([true, undefined]);
    expect(bodyOf(await app.get('sessions', { token: person.jwt }))).toEqual([]);
  });

  it('is listed once, however often it is trusted, and can be ended from the list', async () => {
    const person = await app.enrol();
    const renewed = await verify(person, { remember: true }, await trust(person));
    const as = { token: person.jwt, cookie: deviceCookieOf(renewed) };
    const sessions = bodyOf(await app.get('sessions', as));
    expect(sessions).toMatchObject([{ trusted_device: true, current: true, ip: '127.0.0.1' }]);
    bodyOf(await app.send('DELETE', `sessions/${sessions[0].id}`, undefined, as), 204);
    expect(await statusOf(as)).toBe(403);
  });

  it('ends with the other sessions, or with revokeSessions', async () => {
    const person = await app.enrol();
    const [here, elsewhere] = [await trust(person), await trust(person)];
    bodyOf(await app.send('DELETE', 'sessions', undefined, here), 204);
    expect([await statusOf(here), await statusOf(elsewhere)]).toEqual([200, 403]);
    await app.nest.get(PasskeyService).revokeSessions(person);
    expect(await statusOf(here)).toBe(403);
  });

  it('ends at logout, unless that has keep_device', async () => {
    const person = await app.enrol();
    const events = [];
    for (const name of ['passkey.device_trusted', 'passkey.logged_out'])
      app.nest.get(PasskeyEvents).on(name, ({ userId }) => events.push([name, userId]));
    const as = await trust(person);
    await app.refuses(
      () => app.post('logout', { keep_device: 'yes' }, as),
      400,
      'validation_failed',
    );
    const kept = await app.post('logout', { keep_device: true }, as);
    expect([kept.status, kept.headers['set-cookie'].join(), await statusOf(as)]).toEqual([
      204,
      expect.not.stringContaining('_device'),
      200,
    ]);
    const ended = await app.post('logout', undefined, as);
    expect([ended.headers['set-cookie'].join(), await statusOf(as)]).toEqual([
      expect.stringContaining('_device=; Max-Age=0'),
      403,
    ]);
    expect(events).toEqual(
      ['device_trusted', 'logged_out', 'logged_out'].map((name) => [
        `passkey.${name}`,
        String(person.id),
      ]),
    );
  });
});

describe('remember at /verify, without cookie mode,', () => {
  it('keeps nothing for longer', () =>
    withApp({ engine: SQLITE, users: User }, async (app) => {
      const person = await app.enrol();
      bodyOf(await app.post('verify', { ...(await app.sign(person)), remember: true }));
      const [rows] = await app.rows(['tokens']);
      expect(rows.map((row) => row.expires_at - row.verified_at)).toEqual([300_000]);
    }));
});
