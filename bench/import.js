// The time and memory of `importAll`, for rows of Better Auth that are streamed from the same database.
import { loadavg } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DataSource } from 'typeorm';
import { fromBetterAuth } from '../dist/esm/features/import/index.js';
import { PasskeyService } from '../dist/esm/index.js';
import { createDatabase } from './databases.js';
import { ORIGIN, passkeyOf } from './passkeys.js';
import { userOf } from './seed.js';
import { decorate } from './servers/serve.js';
import { withTypeOrm } from './servers/storages.js';

const ROWS = Number(process.env.ROWS ?? 100_000);
const PAGE_ROWS = 1000;
const SAMPLES = 5;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function liveMegabytes() {
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return ((heapUsed + external) / 1e6).toFixed(1);
}

function startApp(url) {
  const imports = withTypeOrm(url, {
    relyingParty: { origins: [ORIGIN] },
    secret: 'the secret of the benchmark, long enough',
  });
  return NestFactory.create(decorate(class AppModule {}, [Module({ imports })]), {
    logger: ['error'],
  }).then((app) => app.init());
}

/** Each user has two passkeys. */
async function seed({ query, fill }) {
  await query(`CREATE TABLE passkey (id int PRIMARY KEY, name text, userId text, credentialID text,
    publicKey text, counter int, deviceType text, backedUp boolean, transports text, createdAt datetime)`);
  await fill('users', Math.ceil(ROWS / 2), userOf);
  await fill('passkey', ROWS, (n) => ({
    id: n,
    name: `Passkey ${n}`,
    userId: String(Math.ceil(n / 2)),
    credentialID: passkeyOf(n).id,
    publicKey: passkeyOf(n).cose.toString('base64'),
    counter: 0,
    deviceType: 'multiDevice',
    backedUp: true,
    transports: 'hybrid,internal',
    createdAt: new Date(),
  }));
}

async function* readRows(dataSource) {
  const sql = `SELECT * FROM passkey WHERE id > ? ORDER BY id LIMIT ${PAGE_ROWS}`;
  let page = await dataSource.query(sql, [0]);
  while (page.length > 0) {
    yield* page;
    page = await dataSource.query(sql, [page.at(-1).id]);
  }
}

async function measure(app, name, dryRun) {
  const live = [liveMegabytes()];
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const { imported, skipped, failed } = await app
    .get(PasskeyService)
    .importAll(readRows(app.get(DataSource)), {
      convert: fromBetterAuth,
      uvInitialized: true,
      dryRun,
      onProgress({ processed }) {
        if (processed % Math.ceil(ROWS / SAMPLES) === 0) live.push(liveMegabytes());
      },
    });
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpuAtStart);
  const [{ count }] = await app
    .get(DataSource)
    .query('SELECT COUNT(*) AS count FROM passkey_credentials');
  console.log(
    [
      `${name}: ${imported} imported, ${skipped} skipped, ${failed.length} failed, ${count} stored`,
      `${seconds.toFixed(0)} s, ${Math.round(ROWS / seconds)} rows a second`,
      `${((user + system) / 1e6).toFixed(0)} s of CPU, load average ${loadavg()[1].toFixed(1)}`,
      `live MB at the start and after each fifth: ${live.join(', ')}`,
      `peak resident so far: ${Math.round(process.resourceUsage().maxRSS / 1000)} MB`,
    ].join('\n  '),
  );
}

export async function measureImport() {
  const database = await createDatabase();
  let app;
  try {
    app = await startApp(database.url);
    await seed(database);
    await measure(app, 'Dry run', true);
    await measure(app, 'Import', false);
    await measure(app, 'Second run', false);
  } finally {
    await app?.close();
    await database.drop();
  }
}
