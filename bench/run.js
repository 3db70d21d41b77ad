// npm run bench [-- NAME ...], with the names of BENCHMARKS below
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { measureAttestation } from './attestation.js';
import { compare } from './compare.js';
import { createDatabase, MARIADB, POSTGRESQL } from './databases.js';
import { measureEmails } from './emails.js';
import { measureImport } from './import.js';
import { logIn, logInFromNewAddress, logInToBetterAuth, startServer } from './load.js';
import { measureMemory } from './memory.js';
import { passkeyOf } from './passkeys.js';
import { measurePruning } from './pruning.js';
import { measureRefusals } from './refusals.js';
import { seedBetterAuth, seedExpiredLogins, seedOurs } from './seed.js';
import { measureSessions } from './sessions.js';

const ACTIVE = 2000;
/** With "fastify", the guard and the profiles are measured on Fastify. */
const { ADAPTER = 'express' } = process.env;
const ENGINES = { MariaDB: MARIADB, PostgreSQL: POSTGRESQL };
const cleanUps = [];

/** A server on a database of its own, with `count` passkeys, of which an even spread signs in. */
async function contender(
  name,
  file,
  { count = ACTIVE, seed = seedOurs, work = logIn, engine, node, ...env } = {},
) {
  const database = await createDatabase(engine);
  cleanUps.unshift(database.drop);
  const server = await startServer(file, { DATABASE_URL: database.url, ...env }, node);
  cleanUps.unshift(server.stop);
  await seed(database, count);
  const items = Array.from({ length: ACTIVE }, (_, index) =>
    passkeyOf(1 + (index * count) / ACTIVE),
  );
  return { name, server, database, items, work };
}

async function floor(name, env) {
  const passkey = passkeyOf(1);
  const PUBLIC_KEY = passkey.publicKey.export({ type: 'spki', format: 'pem' });
  const floor = await contender(name, 'floor', { seed: () => undefined, PUBLIC_KEY, ...env });
  return { ...floor, items: floor.items.fill(passkey) };
}

/** Its items are the headers of 2,000 users who have signed in. */
async function guardedRoute() {
  const ours = await contender('Guarded', 'ours', { ADAPTER });
  const items = [];
  for (const passkey of ours.items)
    items.push({ authorization: `Bearer ${await logIn(ours.server, passkey)}` });
  return { ...ours, items, work: (server, headers) => server.call('/guarded', undefined, headers) };
}

const BENCHMARKS = {
  async logins() {
    await compare([
      await floor('Floor, Fastify', { ADAPTER: 'fastify' }),
      await floor('Floor, Express'),
      await contender('nestjs-passkey, Fastify', 'ours', { ADAPTER: 'fastify' }),
      await contender('nestjs-passkey, Express', 'ours'),
      await contender('Better Auth', 'better-auth', {
        seed: seedBetterAuth,
        work: logInToBetterAuth,
      }),
    ]);
  },

  /** Each row differs from the last one, or from the row for PostgreSQL, in one way. */
  async setups() {
    const node = process.env.OTHER_NODE;
    const mariaDb = await contender('MariaDB', 'ours');
    const postgreSql = await contender('PostgreSQL', 'ours', { engine: POSTGRESQL });
    const oneAtATime = (base) => ({ ...base, name: `${base.name}, one at a time`, inFlight: 1 });
    await compare([
      postgreSql,
      await contender('PostgreSQL, /sql', 'ours', { engine: POSTGRESQL, STORAGE: 'sql' }),
      oneAtATime(postgreSql),
      await contender('MariaDB, /sql', 'ours', { STORAGE: 'sql' }),
      oneAtATime(mariaDb),
      await contender('MariaDB, rate limits', 'ours', {
        RATE_LIMITS: 'on',
        work: logInFromNewAddress,
      }),
      ...(node ? [await contender(`MariaDB, ${versionOf(node)}`, 'ours', { node })] : []),
      mariaDb,
    ]);
  },

  async guard() {
    const guarded = await guardedRoute();
    const work = (server, headers) => server.call('/open', undefined, headers);
    await compare([guarded, { ...guarded, name: 'Unguarded', work }]);
  },

  async scale() {
    await compare([
      await contender('1,000,000', 'ours', { count: 1_000_000 }),
      await contender('10,000', 'ours', { count: 10_000 }),
    ]);
  },

  async pruning() {
    const rows = {};
    for (const [name, engine] of Object.entries(ENGINES))
      rows[name] = await measurePruning(await contender('', 'ours', { engine, PRUNING: 'on' }));
    console.table(rows);
  },

  async sessions() {
    const rows = {};
    for (const [name, engine] of Object.entries(ENGINES))
      for (const STORAGE of ['typeorm', 'sql'])
        rows[`${name}, ${STORAGE}`] = await measureSessions(
          await contender('', 'ours', { engine, STORAGE, SESSIONS: 'on' }),
        );
    console.table(rows);
  },

  /** The bytes that a row takes, with its indexes. */
  async sizes() {
    const [count, rows] = [100_000, {}];
    for (const [name, engine] of Object.entries(ENGINES)) {
      const { database } = await contender('', 'ours', { engine, count, PRUNING: 'on' });
      const bytesPerRow = async (table) => Math.round((await database.bytesOf(table)) / count);
      rows[name] = {
        passkey: await bytesPerRow('passkey_credentials'),
        token: await bytesPerRow('passkey_tokens'),
      };
      await seedExpiredLogins(database, count, count);
      rows[name].nonce = await bytesPerRow('passkey_nonces');
    }
    console.table(rows);
  },

  memory: measureMemory,

  import: measureImport,

  attestation: measureAttestation,

  refusals: async () => measureRefusals((await contender('', 'ours')).server),

  emails: async () => measureEmails((await contender('', 'ours', { MAIL: 'on' })).server, ACTIVE),

  async profile() {
    await compare([await contender('nestjs-passkey', 'ours', { ADAPTER })]);
  },

  'profile-guard': async () => compare([await guardedRoute()]),
};

function versionOf(node) {
  return `Node ${execFileSync(node, ['--version'], { encoding: 'utf8' }).trim()}`;
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : ['logins', 'guard']) {
  if (!Object.hasOwn(BENCHMARKS, name))
    throw new Error(`Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);
  console.log(`\n${name}`);
  try {
    await BENCHMARKS[name]();
  } finally {
    for (const cleanUp of cleanUps.splice(0)) await cleanUp();
  }
}
