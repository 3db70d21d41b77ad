import { execFileSync } from 'node:child_process';

/** The sources import the bundled browser client. In watch mode, Jest calls this before each run. */
export default function bundleBrowser() {
  execFileSync(process.execPath, ['scripts/build/bundle-browser.js'], { stdio: 'inherit' });
}
