// Runs the example, and compiles and restarts it after each change in src/ or example/.
//
// `nest start --watch` is not enough. The example imports the built package, so Nest's CLI would not
// watch src/.
import { spawn, spawnSync } from 'node:child_process';
import { readdirSync, statSync, watch } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const BROWSER_CLIENT = 'src/client';

/** The bundle is a file in src/, so a new one makes TypeScript compile again. */
function bundleBrowserClient() {
  spawnSync(process.execPath, ['scripts/build/bundle-browser.js'], { stdio: 'inherit' });
}

bundleBrowserClient();
// On Linux, Node 20's recursive watch loses a file that an editor replaces, so each folder gets its own.
for (const name of ['.', ...readdirSync(BROWSER_CLIENT, { recursive: true })]) {
  const path = join(BROWSER_CLIENT, name);
  if (statSync(path).isDirectory()) watch(path, bundleBrowserClient);
}

// This is `tsc --build --watch`, but it returns after the first build.
ts.createSolutionBuilderWithWatch(
  ts.createSolutionBuilderWithWatchHost(),
  ['tsconfig.build.json', 'example/tsconfig.build.json'],
  { preserveWatchOutput: true },
).build();

// Node restarts the example when any file that it imports changes.
const example = spawn(
  process.execPath,
  ['--watch', '--watch-preserve-output', 'example/dist/main.js'],
  { stdio: 'inherit' },
);
example.on('exit', (code) => process.exit(code ?? 0));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => example.kill(signal));
