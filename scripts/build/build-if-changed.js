import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const RECORDS = 'build/last-builds';
const INPUTS = [
  'src',
  'scripts/build',
  ...readdirSync('.').filter((name) => name.endsWith('.json')),
];

function filesIn(path) {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function hashOf(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesIn)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

/**
 * Calls `build`, unless the sources, the settings and the folder `output` are all as the last build left them.
 * Tests, checks and `npm pack` each ask for a build, and one is enough.
 */
export function buildIfChanged(output, build) {
  const record = join(RECORDS, output.replaceAll('/', '-'));
  const inputs = hashOf(INPUTS);
  const state = () => `${inputs} ${hashOf([output])}`;
  if (existsSync(record) && readFileSync(record, 'utf8') === state()) return;
  build();
  mkdirSync(RECORDS, { recursive: true });
  writeFileSync(record, state());
}
