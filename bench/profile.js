// node bench/profile.js FILE.cpuprofile: the main thread's busy time, by package and by function.
import { readFileSync } from 'node:fs';

const { nodes, samples, timeDeltas } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
const parents = new Map(
  nodes.flatMap(({ id, children = [] }) => children.map((child) => [child, id])),
);

/** Native code counts for the nearest caller that has a file. */
function fileOf(id) {
  return frames.get(id).url || (parents.has(id) ? fileOf(parents.get(id)) : '');
}

const groupings = {
  package: (id) =>
    /.*node_modules\/((@[^/]+\/)?[^/]+)|^(node:(internal\/)?[a-z_]+)|(dist\/esm)/
      .exec(fileOf(id))
      ?.slice(1)
      .find(Boolean) ?? frames.get(id).functionName,
  function: (id) => `${frames.get(id).functionName} ${fileOf(id).split('/').slice(-2).join('/')}`,
};

// The first fifth is start-up and warm-up.
const busy = samples
  .map((id, index) => [id, timeDeltas[index]])
  .slice(samples.length / 5)
  .filter(([id]) => frames.get(id).functionName !== '(idle)');
const total = busy.reduce((sum, [, time]) => sum + time, 0);

for (const [name, keyOf] of Object.entries(groupings)) {
  const times = new Map();
  for (const [id, time] of busy) times.set(keyOf(id), (times.get(keyOf(id)) ?? 0) + time);
  console.log(`\nBy ${name}`);
  for (const [key, time] of [...times].sort((a, b) => b[1] - a[1]).slice(0, 20))
    console.log(`${((100 * time) / total).toFixed(1).padStart(5)}%  ${key}`);
}
