import { once } from 'node:events';
import { createServer } from 'node:http';
import { passkey } from '@better-auth/passkey';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import { createPool } from 'mysql2/promise';
import { announce } from './serve.js';

const { DATABASE_URL, ORIGIN } = process.env;

const options = {
  baseURL: ORIGIN,
  secret: 'nG1x7Qe4Zr9Lw2Vb8Kc5Ty3Hm6Pd0Sa+Uf/JoXiE',
  database: createPool({ uri: DATABASE_URL, timezone: 'Z' }),
  telemetry: { enabled: false },
  rateLimit: { enabled: false },
  plugins: [passkey({ rpID: new URL(ORIGIN).hostname, origin: ORIGIN })],
};
await (await getMigrations(options)).runMigrations();

// On Node's own server, which is its fastest.
const server = createServer(toNodeHandler(betterAuth(options))).listen(0, '127.0.0.1');
await once(server, 'listening');
announce(server);
