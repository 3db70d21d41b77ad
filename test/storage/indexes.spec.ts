import { PasskeyService } from 'nestjs-passkey';
import { useApp } from '../support/app.js';
import { certify } from '../support/certificates.js';
import { bodyOf, newDevice } from '../support/client.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { User } from '../support/user.entity.js';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { Controller, Get, UseGuards } from '@nestjs/common';

const root = await certify(undefined, { ca: true });

@Controller()
class ScoresController {
  @UseGuards(AppAttestGuard) @Get('scores') scores() {}
}

/** The steps of a plan that read a whole table. Tables this small need telling to prefer an index. */
const SCANS = {
  'better-sqlite3': async (ask) =>
    (await ask('EXPLAIN QUERY PLAN')).filter(({ detail }) => detail.startsWith('SCAN')),
  mysql: async (ask) => (await ask('EXPLAIN')).filter((step) => step.table && !step.possible_keys),
  async postgres(ask, runner) {
    for (const kind of ['seqscan', 'hashjoin', 'mergejoin'])
      await runner.query(`SET enable_${kind} = off`);
    const plan = JSON.stringify(await ask('EXPLAIN (FORMAT JSON)'));
    const count = (pattern) => plan.match(pattern)?.length ?? 0;
    return plan.includes('Seq Scan') || count(/"Index Name"/g) !== count(/"Index Cond"/g)
      ? [plan]
      : [];
  },
};

describeOnEachDatabase("every statement on a request's path", (engine) => {
  const app = useApp({
    engine,
    users: User,
    orm: { autoLoadEntities: true },
    module: { imports: optionalModules({}, root.pem), controllers: [ScoresController] },
  });

  it('uses an index', async () => {
    if (engine.type !== 'mysql')
      await app.dataSource.query('CREATE INDEX lower_email ON "user" (LOWER(email))');
    await app.options({ email: 'first@acme.example' });
    const statements = new Map();
    app.dataSource.logger.logQuery = (sql, values) => statements.set(sql, values);

    const person = await app.enrol();
    for (const email of [person.email, 'nobödy@acme.example']) await app.options({ email });
    const as = { token: await app.login(person), proof: await app.prove(person) };
    await app.register(
      { device: newDevice() },
      {},
      { token: await app.nest.get(PasskeyService).createEnrollment(person.id) },
    );
    for (const path of ['/me', '', 'signals', '/api/autofill/suggestions'])
      bodyOf(await app.get(path, as));
    for (const method of ['PUT', 'PUT', 'DELETE'])
      await app.send(method, '/api/autofill/profile', {}, as);
    const [phone, challenge] = [
      new IPhone(root),
      async () => (await app.post('/api/app-attest/challenge')).body.challenge,
    ];
    await app.post('/api/app-attest/keys', await phone.attest(await challenge()));
    bodyOf(await app.get('/scores', phone.sign(await challenge(), 'GET', '/scores')));
    bodyOf(await app.send('PATCH', `${person.passkey.id}`, { label: 'Key' }, as));
    bodyOf(await app.post('logout', {}, { token: await app.login(person) }), 204);

    const runner = app.dataSource.createQueryRunner();
    const asked = [...statements].filter(([sql]) => /^(SELECT|UPDATE|DELETE)/.test(sql));
    expect(asked.length).toBeGreaterThan(12);
    try {
      for (const [sql, values] of asked)
        expect([
          sql,
          await SCANS[engine.type]((explain) => runner.query(`${explain} ${sql}`, values), runner),
        ]).toEqual([sql, []]);
    } finally {
      await runner.release();
    }
  });
});
