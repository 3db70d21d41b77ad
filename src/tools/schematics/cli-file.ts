import { posix } from 'node:path';
import { globalPrefixOf, hasUriVersioning, UNKNOWN_PREFIX, uriVersionOf } from './address.js';
import type { App } from './app.js';
import { envLoaderOf } from './env-loading.js';
import type { Report } from './report.js';
import { findRootModule } from './root-module.js';
import { importLines } from './source/source-editor.js';
import { importOfClass } from './user-entity.js';

/** Writes the file that tells `npx nestjs-passkey` about the app, unless the app has it. */
export function writeCliFile(app: App, report: Report): void {
  const path = posix.join(app.sourceRoot, 'passkey-cli.ts');
  if (app.tree.exists(path)) return;
  const rootModule = findRootModule(app);
  const root = rootModule && importOfClass(rootModule);
  // To load the entry file would start the app.
  if (!root?.exportedAs || root.from === app.entryFile?.fileName) {
    report.note(
      `For the command line, export your root module from a file of its own, and name it in ${path}:`,
      'export default { module: AppModule };',
    );
    return;
  }

  const prefix = globalPrefixOf(app);
  const version = uriVersionOf(app).slice('v'.length);
  const envLoader = envLoaderOf(app);
  const fields = [
    `module: ${root.name}`,
    ...(prefix && prefix !== UNKNOWN_PREFIX ? [`globalPrefix: '${prefix}'`] : []),
    ...(version ? [`versioning: { type: VersioningType.URI, defaultVersion: '${version}' }`] : []),
  ];
  const lines = [
    '// Tells "npx nestjs-passkey" about this app. It starts only PasskeyModule and what that injects.',
    '// If main.ts sets a global prefix or versioning, repeat them here as globalPrefix and versioning.',
    ...(envLoader === 'dotenv' ? ["import 'dotenv/config';"] : []),
    ...(version ? ["import { VersioningType } from '@nestjs/common';"] : []),
    ...importLines([root], path, app.importExtension),
    '',
    'export default {',
    ...fields.map((field) => `  ${field},`),
    '};',
  ];
  app.tree.create(path, `${lines.join('\n')}\n`);

  const flags = envLoader === 'node' ? ' --env-file .env' : '';
  report.note(
    `After a build, "npx nestjs-passkey check${flags}" lists what production still needs.`,
  );
  if (prefix === UNKNOWN_PREFIX || (hasUriVersioning(app) && !version))
    report.note(`Repeat your global prefix and versioning in ${path}, or its links will be wrong.`);
}
