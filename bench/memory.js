import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createDatabase } from './databases.js';
import { IN_FLIGHT } from './load.js';

const PORT = 39217;
const [REQUESTS, STEP] = [200_000, 20_000];

/** From an address and for an email that no other request has. Linux answers on all of 127/8. */
async function askForOptions(n) {
  const asked = request({
    host: '127.0.0.1',
    port: PORT,
    localAddress: `127.${1 + (n >> 16)}.${(n >> 8) & 255}.${n & 255}`,
    method: 'POST',
    path: '/api/passkeys/verify/options',
    headers: { 'content-type': 'application/json' },
    agent: false,
  }).end(JSON.stringify({ email: `user${n}@bench.example` }));
  const [response] = await once(asked, 'response');
  const body = await response.toArray();
  if (response.statusCode !== 200) throw new Error(String(body));
}

/** The example's memory under a flood of requests for options, with its default rate limits. */
export async function measureMemory() {
  const database = await createDatabase();
  const env = {
    NODE_ENV: 'production',
    PORT,
    DATABASE_URL: database.url,
    PASSKEY_SECRET: 'x'.repeat(32),
  };
  const probe = ['--expose-gc', '--import', './bench/report-memory.js'];
  const example = spawn(process.execPath, [...probe, 'example/dist/main.js'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const memory = async () => {
    example.send('report');
    const [{ live, resident }] = await once(example, 'message');
    return `${(live / 1e6).toFixed(1)} MB live, ${Math.round(resident / 1e6)} MB resident`;
  };
  try {
    for await (const output of example.stdout.iterator({ destroyOnReturn: false }))
      if (output.includes('Open http')) break;
    console.log(`At rest: ${await memory()}`);
    for (let sent = 0; sent < REQUESTS;) {
      const until = sent + STEP;
      const lane = async () => {
        while (sent < until) await askForOptions(++sent);
      };
      await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
      console.log(`After ${sent} requests: ${await memory()}`);
    }
    let rows = 0;
    for (const table of ['credentials', 'tokens', 'nonces'])
      rows += (await database.query(`SELECT id FROM passkey_${table}`)).length;
    console.log(`Rows written: ${rows}`);
  } finally {
    example.disconnect();
    example.kill();
    await database.drop();
  }
}
