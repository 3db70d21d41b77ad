import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Pool } from 'undici';
import { assertionOf, ORIGIN } from './passkeys.js';

export const IN_FLIGHT = 16;

/** Starts one of `servers/` as a process. With PROFILE_DIR it leaves a CPU profile there. */
export async function startServer(name, env) {
  const { PROFILE_DIR } = process.env;
  const child = fork(new URL(`servers/${name}.js`, import.meta.url), {
    env: { NODE_ENV: 'production', ORIGIN, ...env },
    execArgv: [
      '--disable-warning=ExperimentalWarning',
      ...(PROFILE_DIR ? ['--cpu-prof', `--cpu-prof-dir=${PROFILE_DIR}`] : []),
    ],
  });
  const exited = once(child, 'exit');
  const [{ port }] = await Promise.race([
    once(child, 'message'),
    exited.then(() => Promise.reject(new Error(`${name} exited.`))),
  ]);
  const pool = new Pool(`http://127.0.0.1:${port}`, { connections: IN_FLIGHT });
  return {
    /** Anything but 200 ends the run. */
    async call(path, json, headers) {
      const response = await pool.request({
        path,
        method: json ? 'POST' : 'GET',
        headers: {
          origin: ORIGIN,
          ...(json && { 'content-type': 'application/json' }),
          ...headers,
        },
        body: json && JSON.stringify(json),
      });
      const body = await response.body.json();
      if (response.statusCode !== 200) throw new Error(`${path}: ${JSON.stringify(body)}`);
      return { body, headers: response.headers };
    },
    async statusOf(path, body) {
      const response = await pool.request({
        path,
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      });
      await response.body.dump();
      return response.statusCode;
    },
    async cpuMs() {
      child.send('usage');
      const [{ user, system }] = await once(child, 'message');
      return (user + system) / 1000;
    },
    async stop() {
      await pool.destroy();
      child.disconnect();
      await exited;
    },
  };
}

export async function logIn(server, passkey) {
  const { challenge } = (await server.call('/api/passkeys/verify/options', {})).body;
  return (await server.call('/api/passkeys/login', assertionOf(passkey, challenge))).body.token;
}

export async function logInToBetterAuth(server, passkey) {
  const { body, headers } = await server.call('/api/auth/passkey/generate-authenticate-options');
  const cookie = String(headers['set-cookie']).split(';')[0];
  const response = assertionOf(passkey, body.challenge);
  await server.call('/api/auth/passkey/verify-authentication', { response }, { cookie });
}

/** Keeps 16 calls of `work` in flight, each with an item that no other is using. */
async function round({ server, items, work }, seconds) {
  const times = [];
  const [cpuBefore, start] = [await server.cpuMs(), performance.now()];
  const lane = async () => {
    for (let began = performance.now(); began < start + seconds * 1000; began = performance.now()) {
      const item = items.shift();
      await work(server, item);
      times.push(performance.now() - began);
      items.push(item);
    }
  };
  await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
  const rate = (times.length * 1000) / (performance.now() - start);
  return {
    rate,
    p50: quantile(times, 0.5),
    p99: quantile(times, 0.99),
    cpu: ((await server.cpuMs()) - cpuBefore) / times.length,
  };
}

function quantile(values, fraction) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * fraction)];
}

/** After a warm-up, the contenders take turns. Prints the medians, and each rate against the last one's. */
export async function compare(contenders) {
  const [rounds, seconds] = [
    Number(process.env.ROUNDS ?? 7),
    Number(process.env.SECONDS_EACH ?? 8),
  ];
  const results = contenders.map(() => []);
  for (const contender of contenders) await round(contender, 2 * seconds);
  for (let turn = 0; turn < rounds; turn++)
    for (const [index, contender] of contenders.entries())
      results[index].push(await round(contender, seconds));

  const median = (all, field) =>
    quantile(
      all.map((result) => result[field]),
      0.5,
    );
  const fixed = (value) => Number(value.toFixed(2));
  const rows = results.map((all, index) => {
    const rates = all.map(({ rate }) => Math.round(rate));
    return [
      contenders[index].name,
      {
        'a second': quantile(rates, 0.5),
        range: `${Math.min(...rates)}-${Math.max(...rates)}`,
        'p50 ms': fixed(median(all, 'p50')),
        'p99 ms': fixed(median(all, 'p99')),
        'CPU ms': fixed(median(all, 'cpu')),
        ratio: fixed(median(all, 'rate') / median(results.at(-1), 'rate')),
      },
    ];
  });
  console.table(Object.fromEntries(rows));
}
