// Builds a React app and a Vue app with Vite from the client package's tarball, and uses each in Chromium, on
// another origin than the API. The API runs the server package in dist/, so build that first.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { preview } from 'vite';
import { launchChromium } from './chromium.js';
import { packClient } from './client/install.js';
import { visit } from './front-ends/visit.js';
import { buildViteApp, createViteApp } from './front-ends/vite-app.js';

assert(existsSync('dist/esm/index.js'), 'Run `npm run build` first.');
const { startApi } = await import('./front-ends/api.js');

/** Each framework and each platform gets both modes. With `?hydrate`, the app starts from rendered HTML. */
const RUNS = {
  react: [
    { platform: 'Express', cookie: false, query: '?hydrate' },
    { platform: 'Fastify', cookie: true, query: '' },
  ],
  vue: [
    { platform: 'Fastify', cookie: false, query: '?hydrate' },
    { platform: 'Express', cookie: true, query: '' },
  ],
};

async function check(browser, app, framework, { platform, cookie, query }) {
  const mode = cookie ? 'Cookie mode' : 'Bearer mode';
  const frontEnd = await preview({
    root: app,
    configFile: false,
    preview: { host: '127.0.0.1', port: 0 },
  });
  let api;
  try {
    const frontEndOrigin = `http://localhost:${frontEnd.httpServer.address().port}`;
    api = await startApi({ platform, cookie, frontEndOrigin });
    buildViteApp(app, mode, api.origin);
    await visit(browser, `${frontEndOrigin}/${query}`, {
      framework,
      cookie,
    });
    console.log(`${framework} with ${platform}: ${mode.toLowerCase()} works.`);
  } finally {
    await api?.close();
    await frontEnd.close();
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'passkey-front-ends-'));
const browser = await launchChromium();
try {
  const tarball = packClient(scratch);
  for (const [framework, runs] of Object.entries(RUNS)) {
    const app = join(scratch, framework);
    createViteApp(app, framework, tarball);
    for (const run of runs) await check(browser, app, framework, run);
  }
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
}
