import { execSync } from 'node:child_process';

/** Builds the package and the example. The output goes to stderr, as Jest's own does. */
export default function build() {
  execSync('npm run build', { stdio: ['ignore', process.stderr, process.stderr] });
}
