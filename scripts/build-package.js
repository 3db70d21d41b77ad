// Builds dist/esm and dist/cjs. As `prepare`, it also runs when the package is installed from git.
import { execSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import './bundle-browser.js';

rmSync('dist', { recursive: true, force: true });
execSync('nest build && tsc -p tsconfig.cjs.json', { stdio: 'inherit' });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
