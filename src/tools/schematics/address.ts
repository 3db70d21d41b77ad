import type { Node } from 'typescript';
import type { App } from './app.js';
import { variablesInEnvFile } from './env-file.js';
import { callsOfMethod, findAll, propertyOf } from './source/syntax.js';
import { ts } from './source/typescript.js';

export const UNKNOWN_PREFIX = '<your global prefix>';
const DEFAULT_PORT = '3000';
const PACKAGES_THAT_LOAD_ENV = ['@nestjs/config', 'dotenv'];

/** The origin at which the app runs on the developer's machine, as far as its code shows. */
export function localOriginOf(app: App): string {
  const loadsEnv = PACKAGES_THAT_LOAD_ENV.some((name) => app.packages[name]);
  const fromEnv = loadsEnv ? variablesInEnvFile(app.tree).PORT : undefined;
  // This finds the number in `listen(3000)` and in `listen(process.env.PORT ?? 3000)`.
  const argument = firstArgumentOf(app, 'listen');
  const fromCode = argument && findAll(argument, ts.isNumericLiteral).at(-1)?.text;
  const isFixed = argument && ts.isNumericLiteral(argument);
  const ports = isFixed ? [fromCode] : [fromEnv, fromCode];
  return `http://localhost:${ports.find((port) => /^\d{2,5}$/.test(port ?? '')) ?? DEFAULT_PORT}`;
}

/** The app's global prefix, or undefined if it has none. One that the code computes is shown as a placeholder. */
export function globalPrefixOf(app: App): string | undefined {
  const argument = firstArgumentOf(app, 'setGlobalPrefix');
  if (!argument) return undefined;
  if (!ts.isStringLiteralLike(argument)) return UNKNOWN_PREFIX;
  return argument.text.replace(/^\/+|\/+$/g, '') || undefined;
}

/** The option `prefix` that the module needs. A global prefix takes the place of the default's `api`. */
export function prefixOptionFor(app: App): string | undefined {
  return globalPrefixOf(app) && 'passkeys';
}

export function routesPathOf(app: App): string {
  const parts = [globalPrefixOf(app), uriVersionOf(app), prefixOptionFor(app) ?? 'api/passkeys'];
  return `/${parts.filter(Boolean).join('/')}`;
}

export function hasUriVersioning(app: App): boolean {
  return !!firstArgumentOf(app, 'enableVersioning')?.getText().includes('.URI');
}

/** Only a default version reaches the module's routes. */
export function uriVersionOf(app: App): string {
  const options = firstArgumentOf(app, 'enableVersioning');
  if (!options || !ts.isObjectLiteralExpression(options) || !hasUriVersioning(app)) return '';
  const version = propertyOf(options, 'defaultVersion');
  return version && version !== 'unknown' && ts.isStringLiteralLike(version)
    ? `v${version.text}`
    : '';
}

function firstArgumentOf({ entryFile, sources }: App, method: string): Node | undefined {
  const argument = entryFile && callsOfMethod(entryFile, method)[0]?.arguments[0];
  return argument && sources.follow(argument);
}
