// npm run bench [-- logins | guard | scale | memory | refusals | emails | import | attestation | profile]
import { availableParallelism, cpus } from 'node:os';
import { measureAttestation } from './attestation.js';
import { createDatabase, seedBetterAuth, seedOurs } from './databases.js';
import { measureEmails } from './emails.js';
import { measureImport } from './import.js';
import { compare, logIn, logInToBetterAuth, startServer } from './load.js';
import { measureMemory } from './memory.js';
import { passkeyOf } from './passkeys.js';
import { measureRefusals } from './refusals.js';

const ACTIVE = 2000;
const cleanUps = [];

/** A server on a database of its own, with `count` passkeys, of which an even spread signs in. */
async function contender(
  name,
  file,
  { count = ACTIVE, seed = seedOurs, work = logIn, ...env } = {},
) {
  const database = await createDatabase();
  cleanUps.unshift(database.drop);
  const server = await startServer(file, { DATABASE_URL: database.url, ...env });
  cleanUps.unshift(server.stop);
  await seed(database, count);
  const items = Array.from({ length: ACTIVE }, (_, index) =>
    passkeyOf(1 + (index * count) / ACTIVE),
  );
  return { name, server, items, work };
}

const BENCHMARKS = {
  async logins() {
    const passkey = passkeyOf(1);
    const PUBLIC_KEY = passkey.publicKey.export({ type: 'spki', format: 'pem' });
    const floor = await contender('Floor', 'floor', { seed: () => undefined, PUBLIC_KEY });
    await compare([
      { ...floor, items: floor.items.fill(passkey) },
      await contender('nestjs-passkey, Express', 'ours'),
      await contender('nestjs-passkey, Fastify', 'ours', { ADAPTER: 'fastify' }),
      await contender('Better Auth', 'better-auth', {
        seed: seedBetterAuth,
        work: logInToBetterAuth,
      }),
    ]);
  },

  async guard() {
    const { server, items: passkeys } = await contender('', 'ours');
    const items = [];
    for (const passkey of passkeys)
      items.push({ authorization: `Bearer ${await logIn(server, passkey)}` });
    const route = (name, path) => ({
      name,
      server,
      items,
      work: (_, headers) => server.call(path, undefined, headers),
    });
    await compare([route('Guarded', '/guarded'), route('Unguarded', '/open')]);
  },

  async scale() {
    await compare([
      await contender('1,000,000', 'ours', { count: 1_000_000 }),
      await contender('10,000', 'ours', { count: 10_000 }),
    ]);
  },

  memory: measureMemory,

  import: measureImport,

  attestation: measureAttestation,

  refusals: async () => measureRefusals((await contender('', 'ours')).server),

  emails: async () => measureEmails((await contender('', 'ours', { MAIL: 'on' })).server, ACTIVE),

  async profile() {
    await compare([await contender('nestjs-passkey, Express', 'ours')]);
  },
};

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
