import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';

/** The port of the README's quick start, and of every app that `nest new` makes. */
const PORT = 3000;
export const ORIGIN = `http://localhost:${PORT}`;

const START_TIMEOUT_MS = 180_000;

/** The reader's shell has none of the settings of this checkout, or of the npm script that runs this. */
const READERS_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(PASSKEY_.*|PORT|DATABASE_URL|NODE_ENV|npm_(package|lifecycle)_.*)$/.test(name),
  ),
);

/** Runs shell commands, and returns what they printed, without its colours. */
export function run(commands, cwd, env = {}) {
  console.log(commands.trim());
  const { status, stdout } = spawnSync('sh', ['-e', '-c', `exec 2>&1\n${commands}`], {
    cwd,
    encoding: 'utf8',
    env: { ...READERS_ENV, ...env },
  });
  assert.equal(status, 0, `The commands failed:\n${stdout}`);
  return stripVTControlCharacters(stdout);
}

/** Starts an app with shell commands, calls `work` once it listens, and then stops it. */
export async function whileRunning(commands, cwd, work) {
  await assertPortIsFree();
  console.log(commands.trim());
  // The app gets a process group of its own, because npm and the Nest CLI each start a child process.
  const shell = spawn('sh', ['-e', '-c', `exec 2>&1\n${commands}`], {
    cwd,
    env: READERS_ENV,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let output = '';
  shell.stdout.on('data', (chunk) => (output += chunk));
  const closed = once(shell, 'close');
  const stop = () => shell.exitCode === null && process.kill(-shell.pid, 'SIGKILL');
  process.once('SIGINT', stop);
  try {
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!output.includes('successfully started') || !(await answers())) {
      assert(shell.exitCode === null && Date.now() < deadline, 'The app did not start.');
      await setTimeout(200);
    }
    await work();
  } catch (error) {
    console.error(output);
    throw error;
  } finally {
    process.off('SIGINT', stop);
    stop();
    await closed;
  }
}

function answers() {
  return fetch(ORIGIN).then(
    () => true,
    () => false,
  );
}

/** Otherwise the browser would sign up to some other program. */
async function assertPortIsFree() {
  const server = createServer().listen(PORT);
  await once(server, 'listening').catch(() => assert.fail(`Port ${PORT} must be free.`));
  await once(server.close(), 'close');
}
