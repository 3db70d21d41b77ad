import { Controller, Post } from '@nestjs/common';
import { RequirePasskey } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { describeOnEachDatabase } from '../../support/databases.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { User } from '../../support/user.entity.js';

// These are the numbers that docs/internals/performance.md gives.

@Controller()
class RoutesController {
  @RequirePasskey({ confirm: true }) @Post('confirm') confirm() {}
  @RequirePasskey({ ifEnrolled: true }) @Post('if-enrolled') ifEnrolled() {}
}

/** The first word of each statement that `work` causes. */
async function statementsOf(app, work) {
  const before = app.statements.length;
  await work();
  return app.statements.slice(before).map((sql) => sql.split(' ')[0]);
}

const openGuardedRoute = (app, as) =>
  statementsOf(app, async () => bodyOf(await app.get('/me', as)));

describeOnEachDatabase('a guarded request', (engine) => {
  const app = useApp({ engine, users: User, module: { controllers: [RoutesController] } });

  it('costs one query for each token or proof that it has', async () => {
    const person = await app.enrol();
    const [token, proof] = [await app.login(person), await app.prove(person)];
    expect([
      await openGuardedRoute(app, { token }),
      await openGuardedRoute(app, { token: person.jwt, proof }),
      await openGuardedRoute(app, { token, proof }),
    ]).toEqual([['SELECT'], ['SELECT'], ['SELECT', 'SELECT']]);
  });

  it("costs one query with a JWT from the app's sessions class", () =>
    withApp({ database: app.database, users: User, options: JWT_SESSIONS }, async (other) => {
      const token = await other.login(await other.enrol());
      expect(await openGuardedRoute(other, { token })).toEqual(['SELECT']);
    }));

  it("costs two queries with only the app's own login, whether it passes or not", async () => {
    const [enrolled, notEnrolled] = [await app.enrol(), await app.signUp()];
    const send = ({ jwt }) => app.post('/if-enrolled', {}, { token: jwt });
    expect([
      await statementsOf(app, async () =>
        expectRefusal(await send(enrolled), 403, 'passkey_required'),
      ),
      await statementsOf(app, async () => bodyOf(await send(notEnrolled), 201)),
    ]).toEqual(Array(2).fill(['SELECT', 'SELECT']));
  });

  it('also deletes its confirmation', async () => {
    const person = await app.enrol();
    const { options } = (await app.post('/confirm', {}, { token: person.jwt })).body;
    const { proof } = bodyOf(await app.post('verify', person.device.get(options)));
    const confirm = async () =>
      bodyOf(await app.post('/confirm', {}, { token: person.jwt, proof }), 201);
    expect(await statementsOf(app, confirm)).toEqual(
      engine.type === 'better-sqlite3'
        ? ['SELECT', 'DELETE']
        : ['SELECT', 'START', 'DELETE', 'COMMIT'],
    );
  });
});
