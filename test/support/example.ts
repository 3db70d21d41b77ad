import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Client } from './client.js';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}

/** The built example, or another `main`, as a process of its own, in an empty folder. Rejects if it exits instead. */
export async function startExample(
  env = {},
  { dotenv, folder: given, main = 'example/dist/main.js' } = {},
) {
  if (!globalThis.HAS_FRESH_BUILD)
    throw new Error('Add this file to SUITES_THAT_NEED_THE_BUILD in jest.config.js.');
  const folder = given ?? mkdtempSync(join(tmpdir(), 'passkey-example-'));
  if (dotenv) writeFileSync(join(folder, '.env'), dotenv);
  const port = env.PORT ?? (await freePort());
  const child = spawn(process.execPath, [resolve(main)], {
    cwd: folder,
    env: { NO_COLOR: '1', ...env, PORT: port },
  });
  const exited = once(child, 'close');
  const example = Object.assign(new Client(`http://localhost:${port}`), {
    port,
    folder,
    child,
    output: '',
    /** Waits for output that matches. */
    async printed(pattern) {
      while (!pattern.test(example.output)) await once(child.stdout, 'data');
      return pattern.exec(example.output);
    },
    async stop(signal?) {
      child.kill(signal);
      await exited;
      if (!given) rmSync(folder, { recursive: true, force: true });
    },
  });
  await new Promise((started, failed) => {
    const read = (chunk) => {
      example.output += chunk;
      if (example.output.includes('Open http')) started();
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => failed(new Error(example.output)));
  }).catch(async (error) => {
    await example.stop();
    throw error;
  });
  return example;
}
