// This file and bin.ts are only in the ESM build. They reach the CommonJS build if the app uses that one.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isRecord } from '../../core/request/json-values.js';
import type { Options } from './arguments.js';
import { CommandError } from './command-error.js';
import type { LoadedApp } from './main.js';

/** The compiler chooses the second place if the app has a TypeScript file outside `src/`. */
const USUAL_PATHS = ['dist/passkey-cli.js', 'dist/src/passkey-cli.js'];

const require = createRequire(import.meta.url);

/** Loads the app's `passkey-cli.js`, and with it the app's modules. */
export async function loadApp(options: Options): Promise<LoadedApp> {
  const envFile = options['env-file'];
  if (envFile !== undefined) process.loadEnvFile(envFile);
  const file = (await import(pathToFileURL(findConfig(options.config)).href)) as {
    default?: unknown;
  };
  // In a CommonJS file, the default export is a property of `module.exports`.
  const config = isRecord(file.default) ? (file.default.default ?? file.default) : undefined;

  // Nest finds a provider by its class, and each build has classes of its own.
  const isCommonJs = require.resolve('../../../cjs/nest/module/base-module.js') in require.cache;
  const { runCommand } = isCommonJs
    ? (require('../../../cjs/tools/cli/run-command.js') as typeof import('./run-command.js'))
    : await import('./run-command.js');
  return { config, runCommand };
}

function findConfig(given: string | undefined): string {
  if (given && /\.[cm]?ts$/.test(given))
    throw new CommandError('bad_input', '--config needs the compiled file, which ends in .js.');
  const paths = given === undefined ? USUAL_PATHS : [given];
  const found = paths.find((path) => existsSync(path));
  if (found) return found;
  throw new CommandError(
    'bad_input',
    `There is no ${paths.join(' or ')}. Run the command in your app's root, after a build, or give the path with --config. ` +
      'If the app has no src/passkey-cli.ts yet, "npx @nestjs/cli generate --collection nestjs-passkey setup" writes it.',
  );
}
