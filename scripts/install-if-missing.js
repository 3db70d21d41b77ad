// Lets `npm start` and `npm test` work on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// npm writes this file last, so an interrupted install does not count.
if (!existsSync('node_modules/.package-lock.json')) {
  execSync('npm ci --include=dev', { stdio: 'inherit' });
}
