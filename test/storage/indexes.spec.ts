import { PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { useAccountApp } from '../support/accounts.js';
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

const EXTRA_ROWS = 2000;

/**
 * MySQL scans a small table even if it has an index, and no setting prevents that. So each table
 * gets many copies of one of its rows, each with keys of its own, and then new statistics.
 */
async function fillMysqlTables(dataSource) {
  const tables = [
    'credentials',
    'tokens',
    'nonces',
    'autofill_profiles',
    'app_attest_keys',
    'recovery_codes',
    'session_details',
  ];
  const keys = ['id', 'email', 'user_id', 'passkey_id', 'credential_hash'];
  for (const table of ['user', ...tables.map((name) => `passkey_${name}`)]) {
    const [row] = await dataSource.query(`SELECT * FROM ${table} LIMIT 1`);
    const copies = Array.from({ length: EXTRA_ROWS }, (_, index) =>
      Object.entries(row).map(([column, value]) =>
        keys.includes(column) ? String(1_000_000 + index) : value,
      ),
    );
    await dataSource.query(`INSERT INTO ${table} (??) VALUES ?`, [Object.keys(row), copies]);
    await dataSource.query(`ANALYZE TABLE ${table}`);
  }
}

/** Whether one line of MySQL's plan finds a few rows through an index. */
function isMysqlLookUp({ key, type, rows, Extra }) {
  // The optimizer looks a unique key up itself, and reports no table if there is no such row.
  if (/const table/.test(Extra)) return true;
  // ALL reads the whole table, and `index` reads the whole index. A range can be as long as either.
  // The estimate also counts deleted rows that the server has not purged yet.
  return !!key && !['ALL', 'index'].includes(type) && Number(rows) < EXTRA_ROWS / 20;
}

/**
 * The steps of a plan that read a whole table or index. SQLite prefers an index however small the
 * table is, and PostgreSQL can be told to.
 */
const SCANS = {
  'better-sqlite3': async (ask) =>
    (await ask('EXPLAIN QUERY PLAN')).filter(({ detail }) => detail.startsWith('SCAN')),
  // From MySQL 9.5 on, the default format is a tree.
  mysql: async (ask) =>
    (await ask('EXPLAIN FORMAT=TRADITIONAL')).filter((step) => !isMysqlLookUp(step)),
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
  const app = useAccountApp({
    engine,
    users: User,
    orm: { autoLoadEntities: true },
    module: { imports: optionalModules({}, root.pem), controllers: [ScoresController] },
  });

  it('uses an index', async () => {
    if (engine.type !== 'mysql')
      await app.dataSource.query('CREATE INDEX lower_email ON "user" (LOWER(email))');
    await app.options({ email: 'first@acme.example' });
    const statements = [];
    app.dataSource.logger.logQuery = (sql, values) => statements.push([sql, values]);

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
    for (const method of ['PUT', 'PUT', 'DELETE', 'PUT'])
      await app.send(method, '/api/autofill/profile', {}, as);
    const [phone, challenge] = [
      new IPhone(root),
      async () => (await app.post('/api/app-attest/challenge')).body.challenge,
    ];
    await app.post('/api/app-attest/keys', await phone.attest(await challenge()));
    bodyOf(await app.get('/scores', phone.sign(await challenge(), 'GET', '/scores')));
    bodyOf(await app.send('PATCH', `${person.passkey.id}`, { label: 'Key' }, as));
    bodyOf(await app.post('logout', {}, { token: await app.login(person) }), 204);

    const newcomer = await app.redeem(await app.signUpToken(), { login: true });
    const [code] = await app.newCodes(newcomer);
    await app.redeem(await app.tokenForCode(newcomer.user, code));
    const { token } = await app.redeem(await app.recoveryToken(newcomer.user), { login: true });
    bodyOf(await app.send('DELETE', 'sessions', undefined, { token }), 204);
    bodyOf(await app.post('recovery-codes', {}, { token }));
    await app.takeMails();

    // Logins that run in parallel share their statements.
    const assertions = [await app.sign(await app.enrol()), await app.sign(await app.enrol())];
    await Promise.all(
      assertions.map((one) => app.nest.get(PasskeyCeremonies).finishAuthentication(one)),
    );

    // Every call is explained, because a plan can depend on the values. MySQL shows no joins for a
    // row that has been deleted since, such as the token that logged out.
    const asked = statements.filter(([sql]) => /^(SELECT|UPDATE|DELETE)/.test(sql));
    expect(new Set(asked.map(([sql]) => sql)).size).toBeGreaterThan(12);
    if (engine.type === 'mysql') await fillMysqlTables(app.dataSource);
    const runner = app.dataSource.createQueryRunner();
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
