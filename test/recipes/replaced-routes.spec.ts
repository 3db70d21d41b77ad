import { ValidationPipe } from '@nestjs/common';
import { replacedRoutes, ReplacedRoutesController } from '../../docs/recipes/replaced-routes.js';
import { withApp } from '../support/app.js';
import { bodyOf, cookiesOf, expectRefusal, forge, using } from '../support/client.js';
import { advanceClock } from '../support/clock.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

const start = (options, work) =>
  withApp(
    {
      engine: SQLITE,
      users: User,
      options: { ...replacedRoutes, cookie: true, ...options },
      module: { controllers: [ReplacedRoutesController] },
      configure: (nest) => nest.useGlobalPipes(new ValidationPipe({ whitelist: true })),
    },
    work,
  );
const evil = { origin: 'https://evil.example' };

describe('the recipe that replaces routes', () => {
  it('signs in, and refuses other sites and broken bodies', () =>
    start({}, async (app) => {
      const person = await app.enrol();
      const assertion = await app.sign(person);
      await app.refuses(() => app.post('login', assertion, evil), 401, 'origin_mismatch');
      for (const body of [undefined, [], { rawId: 7 }, { rawId: '!' }])
        await app.refuses(() => app.post('login', body), 400, 'malformed_credential');
      const answer = await app.post('login', assertion);
      expect(bodyOf(answer).signed_in_with).toBe('Passkey');
      expect(answer.headers['cache-control']).toBe('no-store');
      bodyOf(await app.get('/me', { cookie: cookiesOf(answer) }));
    }));

  it.each([
    [{ perMinute: 3 }],
    [{ failedAttempts: 1 }],
    [{ key: ({ body }) => body.id, perMinutePerKey: 1 }],
  ])("shares the module's rate limit %j", (rateLimit) =>
    start({ rateLimit }, async (app) => {
      const person = await app.enrol();
      const forged = forge(await app.options(), person.passkey.credential_id);
      const assertion = await app.sign(person);
      expectRefusal(await app.post('login', forged), 401, 'invalid_signature');
      for (const path of ['login', 'verify'])
        await app.refuses(() => app.post(path, assertion), 429, 'rate_limited');
    }),
  );

  it("deletes only the user's own passkey, after a recent one, and not for another site", () =>
    start({}, async (app) => {
      const [person, other] = [await app.enrol(), await app.enrol()];
      const token = person.jwt;
      const second = await app.register(person, undefined, {
        token,
        proof: await app.prove(person),
      });
      const first = using(person.passkey);
      const cookie = cookiesOf(await app.post('login', await app.sign(person, first)));
      const remove =
        ({ id }, as) =>
        () =>
          app.send('DELETE', `${id}`, undefined, as);
      advanceClock(300_001);
      await app.refuses(remove(second, {}), 401, 'unauthenticated');
      for (const as of [{ token }, { cookie }])
        await app.refuses(remove(second, as), 403, 'passkey_required');
      const proof = await app.prove(person, first);
      // This request has none of the module's cookies, so only `protect` checks its origin.
      await app.refuses(remove(second, { token, proof, ...evil }), 401, 'origin_mismatch');
      await app.refuses(remove(other.passkey, { token, proof }), 404, 'passkey_not_found');
      bodyOf(await remove(second, { token, proof })(), 204);
      expect(await app.stored(second)).toBeNull();
      expectRefusal(await app.get('/me', { cookie }), 401, 'unauthenticated');
    }));

  it('answers 404 while the module is disabled', () =>
    start({ enabled: false }, async (app) => bodyOf(await app.post('login', {}), 404)));
});
