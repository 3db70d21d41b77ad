// Sets up a new app with the commands in docs/start/installing.md, and then does what the schematic prints.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocksUnder } from '../snippets.js';
import { signUpInBrowser } from './browser.js';
import { ORIGIN, run, whileRunning } from './shell.js';
import { provideSqliteBinary, FAST_INSTALL } from './sqlite-driver.js';

const [add, generate] = blocksUnder('docs/start/installing.md', 'With the Nest CLI', 'sh');

/** `nest add` splits its argument at a slash, so the tarball must be in the app's own folder. */
const TARBALL = 'package.tgz';
const withTarball = (commands) =>
  commands.replace(/(add|install) nestjs-passkey/, `$&@file:${TARBALL}`);
const generateOnly = generate.trim().split('\n').at(-1);

export async function followSchematic(folder, tarball, { cli, flags = '', usesGenerate }) {
  const app = join(folder, 'app');
  const inApp = (commands) => run(commands, app, FAST_INSTALL);
  const create = `npx --yes @nestjs/cli@${cli} new app --package-manager npm ${flags}`;
  run(create, folder, FAST_INSTALL);
  cpSync(tarball, join(app, TARBALL));

  const printed = inApp(withTarball(usesGenerate ? generate : add));
  const [install] = /npm install .*/.exec(printed) ?? [];
  const [signUpUrl] = /http:\S+signup/.exec(printed) ?? [];
  assert(install && signUpUrl, `The schematic did not say what to do next:\n${printed}`);
  inApp(install);
  provideSqliteBinary(app);

  assert.match(inApp(generateOnly), /Nothing to be done/);
  assert.equal(inApp('git check-ignore .env app.sqlite'), '.env\napp.sqlite\n');

  guardHomePage(app);
  const manageUrl = signUpUrl.replace(/signup$/, 'manage');
  await whileRunning('npm start', app, () =>
    signUpInBrowser({
      signUpUrl,
      manageUrl,
      guardedUrl: `${ORIGIN}/`,
      guardedText: 'Hello World!',
    }),
  );
  useCommandLine(inApp, signUpUrl);
}

/** `npm start` has built the app, and the browser has signed up one user. */
function useCommandLine(inApp, signUpUrl) {
  const result = (command) => JSON.parse(inApp(`npx nestjs-passkey ${command} --json || true`));
  assert.deepEqual(result('stats').all, { users: 1, passkeys: 1 });
  assert(result('link 1').link.startsWith(signUpUrl.replace(/signup$/, 'enroll#token=')));
  assert.deepEqual(
    result('check').findings.map(({ name }) => name),
    ['synchronize', 'local-origin', 'unverified-sign-up'],
  );
}

function guardHomePage(app) {
  const path = join(app, 'src/app.controller.ts');
  const imports = `import { UseGuards } from '@nestjs/common';
import { PasskeyGuard } from 'nestjs-passkey';\n`;
  const controller = readFileSync(path, 'utf8').replace('@Get()', '@UseGuards(PasskeyGuard) $&');
  writeFileSync(path, imports + controller);
}
