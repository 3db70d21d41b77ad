import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Pool } from 'undici';
import { assertionOf, ORIGIN } from './passkeys.js';

export const IN_FLIGHT = 16;

/** Starts one of `servers/` as a process. With PROFILE_DIR it leaves a CPU profile there. */
export async function startServer(name, env, execPath = process.execPath) {
  const { PROFILE_DIR } = process.env;
  const child = fork(new URL(`servers/${name}.js`, import.meta.url), {
    env: { NODE_ENV: 'production', ORIGIN, ...env },
    execPath,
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
    url: `http://127.0.0.1:${port}`,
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

export async function logIn(server, passkey, headers) {
  const { challenge } = (await server.call('/api/passkeys/verify/options', {}, headers)).body;
  const assertion = assertionOf(passkey, challenge);
  return (await server.call('/api/passkeys/login', assertion, headers)).body.token;
}

let addressesUsed = 0;

/** Real logins come from many addresses, and each is new to the rate limit. */
export function logInFromNewAddress(server, passkey) {
  const n = ++addressesUsed;
  const address = `10.${(n >> 16) & 255}.${(n >> 8) & 255}.${n & 255}`;
  return logIn(server, passkey, { 'x-forwarded-for': address });
}

export async function logInToBetterAuth(server, passkey) {
  const { body, headers } = await server.call('/api/auth/passkey/generate-authenticate-options');
  const cookie = String(headers['set-cookie']).split(';')[0];
  const response = assertionOf(passkey, body.challenge);
  await server.call('/api/auth/passkey/verify-authentication', { response }, { cookie });
}
