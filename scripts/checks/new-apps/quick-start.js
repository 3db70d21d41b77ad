// Follows the README's quick start. The commands, the code and the addresses all come from its text.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createConnection } from 'mysql2/promise';
import { blocksUnder, sectionOf } from '../snippets.js';
import { EMAIL, signUpInBrowser } from './browser.js';
import { run, whileRunning } from './shell.js';
import { provideSqliteBinary, FAST_INSTALL } from './sqlite-driver.js';

const text = sectionOf('README.md', 'Quick start');
const [install, start] = blocksUnder('README.md', 'Quick start', 'sh');
const [code] = blocksUnder('README.md', 'Quick start', 'ts');
const [, appName] = /^cd (\S+)/m.exec(install);
const [, codeFile] = /Replace `(.+?)`/.exec(text);
const [signUpUrl, guardedUrl, manageUrl] = text.match(/(?<=<)http:\S+(?=>)/g);

const signUp = () => signUpInBrowser({ signUpUrl, guardedUrl, manageUrl, guardedText: EMAIL });

function replaceOnce(original, pattern, replacement) {
  assert.match(original, pattern);
  return original.replace(pattern, () => replacement);
}

/** With `isTimed`, this installs exactly as a reader does, stops before MySQL, and prints the times. */
export async function followQuickStart(folder, tarball, { isTimed }) {
  const app = join(folder, appName);
  const seconds = {};
  const step = async (name, work) => {
    const startedAt = performance.now();
    await work();
    seconds[name] = Math.round((performance.now() - startedAt) / 1000);
  };

  const commands = replaceOnce(install, / nestjs-passkey /, ` "${tarball}" `);
  await step('install', () => run(commands, folder, isTimed ? {} : FAST_INSTALL));
  if (!isTimed) provideSqliteBinary(app);
  writeFileSync(join(app, codeFile), code);
  await step('start and browser', () => whileRunning(start, app, signUp));

  if (isTimed) console.log({ linesOfCode: code.trimEnd().split('\n').length, seconds });
  else await switchToMysql(app);
}

async function switchToMysql(app) {
  const { TEST_MYSQL_URL } = process.env;
  assert(TEST_MYSQL_URL, 'Set TEST_MYSQL_URL: the quick start goes on with MySQL.');
  const [commands] = blocksUnder('README.md', 'With MySQL', 'sh');
  const [call] = blocksUnder('README.md', 'With MySQL', 'ts');
  const sqliteCall = /TypeOrmModule\.forRoot\(\{.*?\}\)/s;
  writeFileSync(join(app, codeFile), replaceOnce(code, sqliteCall, call.replace(/;\s*$/, '')));

  const server = await createConnection(TEST_MYSQL_URL);
  const database = `passkey_test_${randomBytes(6).toString('hex')}`;
  try {
    await server.query(`CREATE DATABASE ${database}`);
    const url = new URL(database, TEST_MYSQL_URL).href;
    await whileRunning(replaceOnce(commands, /mysql:\/\/\S+/, `'${url}'`) + start, app, signUp);
    const [users] = await server.query(`SELECT email FROM ${database}.user`);
    assert.deepEqual(users, [{ email: EMAIL }]);
  } finally {
    await server.query(`DROP DATABASE IF EXISTS ${database}`);
    await server.end();
  }
}
