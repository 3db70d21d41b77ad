// Builds the package `nestjs-passkey-client` in packages/client, from the sources in src/.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildIfChanged } from './build-if-changed.js';
import './bundle-browser.js';

const FOLDER = 'packages/client';

const [server, client] = ['.', FOLDER].map((folder) =>
  JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')),
);
assert.equal(client.version, server.version, 'Give both packages the same version.');
for (const [name, range] of Object.entries(client.dependencies))
  assert.equal(range, server.dependencies[name], `Give both packages the same range of ${name}.`);

const compile = (flags = '') =>
  execSync(`tsc -p scripts/build/tsconfig.client.json ${flags}`, { stdio: 'inherit' });

buildIfChanged(`${FOLDER}/dist`, () => {
  rmSync(`${FOLDER}/dist`, { recursive: true, force: true });
  compile();
  compile(`--outDir ${FOLDER}/dist/cjs --module CommonJS --moduleResolution Bundler --noCheck`);
  // A bundler reads `sideEffects` from the nearest package.json.
  writeFileSync(
    `${FOLDER}/dist/cjs/package.json`,
    '{ "type": "commonjs", "sideEffects": false }\n',
  );
});
cpSync('LICENSE', `${FOLDER}/LICENSE`);
