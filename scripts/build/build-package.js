// Builds dist/esm and dist/cjs.
//
// package.json runs this as `prepack` for a tarball, and as `preprepare` for an install from git:
// npm runs `npm install` in its clone of the repository, and that command runs `preprepare`.
// The usual name, `prepare`, would cover both, but npm warns everyone who installs a tarball or a
// repository that has a script of that name.
import { execSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { buildIfChanged } from './build-if-changed.js';
import './bundle-browser.js';

buildIfChanged('dist', () => {
  rmSync('dist', { recursive: true, force: true });
  // The first build checks the types. `npm run lint` checks those of the schematic.
  execSync('nest build && tsc -p scripts/build/tsconfig.cjs.json --noCheck', { stdio: 'inherit' });
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/esm/tools/cli/bin.js', 0o755);
  // The Nest CLI loads a schematic with `require`, so only dist/cjs has it.
  cpSync('src/tools/schematics/collection.json', 'dist/cjs/tools/schematics/collection.json');
});
