// Compiles the manual's snippets against the built packages. A snippet may leave out its imports.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import ts from 'typescript';
import { blocksUnder, snippetsOf } from './snippets.js';

const FOLDER = 'build/snippets';
/**
 * These pages need packages that only their own apps have. `check:hosts`, `check:front-ends` and the tests in
 * test/client/react-native/ run their snippets.
 */
const PAGES_WITH_AN_APP = ['drizzle.md', 'prisma.md', 'react-and-vue.md', 'react-native.md'];
/** Its snippet uses names that are not public. */
const PAGE_ON_THE_SOURCE = 'architecture.md';
const IMPORTS = {
  '@nestjs/common':
    /^(BadRequestException|Body|Controller|Delete|Get|Injectable|Post|UnauthorizedException|UseGuards)$/,
  '@nestjs/typeorm': /^TypeOrmModule$/,
  'nestjs-passkey':
    /^(\w*Passkey\w*|(passkey|recoveryCode|session)(Entities|Migrations)|passkeyOptionsFromEnv|\w+Attempt|WebAuthnService|runMigrations|migrationsAt)$/,
  typeorm: /^(Column|DataSource|Entity|EntityManager|PrimaryGeneratedColumn)$/,
  'node:fs': /^readFileSync$/,
  './console.mailer.js': /^ConsoleMailer$/,
  './jwt-auth.guard.js': /^JwtAuthGuard$/,
  './user.entity.js': /^User$/,
  '@nestjs/passport': /^AuthGuard$/,
};

/** The snippets of this page are parts of the app in docs/recipes/refresh-tokens/. */
const IMPORTS_BY_PAGE = {
  'docs/start/existing-login.md': {
    './user.entity.js': /^$/,
    './refresh-tokens/entities.js': /^User$/,
    './refresh-tokens/auth.module.js': /^AuthModule$/,
    './refresh-tokens/auth.service.js': /^AuthService$/,
  },
};

/** What the prose around a snippet takes for granted. */
const CONTEXT = `
import type { INestApplication } from '@nestjs/common';
import type { PasskeyEvents, PasskeyService } from 'nestjs-passkey';
import type { Pool } from 'pg';
import type { Page } from 'playwright-core';
import type { DataSource } from 'typeorm';
import type { User } from './user.entity.js';
declare global {
  const app: INestApplication, dataSource: DataSource, events: PasskeyEvents, passkeys: PasskeyService;
  const user: User, jwt: string, challenge: string, credential: unknown, assertion: unknown;
  const clientDataHash: Uint8Array, form: HTMLFormElement, pool: Pool, page: Page;
  const row: any, body: any, directory: any, request: any;
  function Public(): MethodDecorator;
}`;

function withImports(code, page) {
  const [used, declared] = [new Set(), new Set()];
  const visit = (node) => {
    // In `admins.passkeyEntities`, the second name is neither declared nor in need of an import.
    if (ts.isPropertyAccessExpression(node)) return visit(node.expression);
    if (ts.isIdentifier(node)) (node.parent.name === node ? declared : used).add(node.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('snippet.ts', code, ts.ScriptTarget.Latest, true));
  const missing = [...used].filter((name) => !declared.has(name));
  const lines = Object.entries({ ...IMPORTS, ...IMPORTS_BY_PAGE[page] }).map(
    ([from, pattern]) =>
      `import { ${missing.filter((name) => pattern.test(name))} } from '${from}';`,
  );
  return `${lines.join(' ')}\n${code}`;
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(`${FOLDER}/node_modules`, { recursive: true });
symlinkSync(resolve('packages/client'), `${FOLDER}/node_modules/nestjs-passkey-client`, 'junction');
cpSync('docs/recipes/user.entity.ts', `${FOLDER}/user.entity.ts`);
// The build removes internal members, so this shows that what is left is enough to write a storage.
for (const name of ['mongodb-storage.ts', 'mongodb', 'refresh-tokens'])
  cpSync(`docs/recipes/${name}`, `${FOLDER}/${name}`, { recursive: true });
for (const name of ['jwt-auth.guard.ts', 'app-types.ts'])
  cpSync(`test/hosts/${name}`, `${FOLDER}/${name}`);
writeFileSync(`${FOLDER}/context.d.ts`, CONTEXT);
writeFileSync(`${FOLDER}/app.module.ts`, 'export class AppModule {}');
// The tutorial declares its mailer in one snippet, and uses it in the next.
const [mailer] = blocksUnder('docs/start/tutorial.md', '2. Add a mailer', 'ts');
writeFileSync(`${FOLDER}/console.mailer.ts`, `${mailer}export { ConsoleMailer };`);

const pages = readdirSync('docs', { recursive: true })
  .filter(
    (name) =>
      name.endsWith('.md') && ![...PAGES_WITH_AN_APP, PAGE_ON_THE_SOURCE].includes(basename(name)),
  )
  .map((name) => `docs/${name.replaceAll(sep, '/')}`);
const files = ['README.md', 'packages/client/README.md', ...pages].flatMap((page) =>
  snippetsOf(page).map((code, index) => [
    `${FOLDER}/${page.replaceAll('/', '-')}-${index + 1}.ts`,
    withImports(code, page),
  ]),
);
for (const [path, code] of files) writeFileSync(path, code);

const compilerOptions = { noEmit: true, paths: {}, isolatedModules: false, noImplicitAny: false };
writeFileSync(
  `${FOLDER}/tsconfig.json`,
  JSON.stringify({
    extends: '../../tsconfig.json',
    compilerOptions,
    include: ['.'],
    exclude: ['node_modules'],
  }),
);
process.exitCode =
  spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', FOLDER], {
    stdio: 'inherit',
  }).status ?? 1;
if (!process.exitCode) console.log(`Compiled ${files.length} snippets.`);
