// The real Better Auth, on the SQLite file in the first argument. It reports its port. The library comes from
// the benchmark's package, because its optional peers conflict with this project's dependencies.
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import Database from 'better-sqlite3';

const { resolve } = createRequire(new URL('../../../bench/package.json', import.meta.url));
const load = (name) => import(pathToFileURL(resolve(name)));
const { betterAuth } = await load('better-auth');
const { getMigrations } = await load('better-auth/db/migration');
const { toNodeHandler } = await load('better-auth/node');
const { passkey } = await load('@better-auth/passkey');

const [file, origin] = process.argv.slice(2);
const options = {
  baseURL: origin,
  secret: 'nG1x7Qe4Zr9Lw2Vb8Kc5Ty3Hm6Pd0Sa+Uf/JoXiE',
  database: new Database(file),
  emailAndPassword: { enabled: true },
  telemetry: { enabled: false },
  logger: { level: 'error' },
  plugins: [passkey({ rpID: new URL(origin).hostname, origin })],
};
await (await getMigrations(options)).runMigrations();

const server = createServer(toNodeHandler(betterAuth(options)));
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
