import type { CallExpression } from 'typescript';
import type { App } from './app.js';
import { findAll, propertyOf, refersTo } from './source/syntax.js';
import { ts } from './source/typescript.js';

/**
 * Whether the app's code puts the variables of `.env` into `process.env`. In doubt the answer is no, because
 * the app then gets a reader of its own, which always works.
 */
export function loadsEnvFile(app: App): boolean {
  const configCalls = app.sources.staticCalls('@nestjs/config', 'ConfigModule', ['forRoot']);
  return configCalls.some((call) => passesAllOfEnvFile(app, call)) || !!envLoaderOf(app);
}

/** What loads `.env` outside the app's modules: in the entry file, or in the scripts that start it. */
export function envLoaderOf({ entryFile, startScripts }: App): 'dotenv' | 'node' | undefined {
  // Other files may load `.env` only for TypeORM's CLI.
  const imports = entryFile ? findAll(entryFile, ts.isImportDeclaration) : [];
  const calls = entryFile ? findAll(entryFile, ts.isCallExpression) : [];
  const called = calls.filter((call) => call.arguments.length === 0).map((call) => call.expression);
  const usesDotenv =
    imports.some(({ moduleSpecifier }) =>
      /^.dotenv\/config(\.js)?.$/.test(moduleSpecifier.getText()),
    ) ||
    called.some((each) => each.getText() === 'dotenv.config' || refersTo(each, 'config', 'dotenv'));
  if (usesDotenv) return 'dotenv';
  const usesNode =
    called.some((each) => each.getText() === 'process.loadEnvFile') ||
    (startScripts.length > 0 &&
      startScripts.every((script) => /--env-file(-if-exists)?[= ](\.\/)?\.env(\s|$)/.test(script)));
  return usesNode ? 'node' : undefined;
}

/** `ConfigModule` passes on only what `validate` returns, which often lacks the variables that it does not know. */
function passesAllOfEnvFile({ sources }: App, { arguments: [argument] }: CallExpression): boolean {
  if (!argument) return true;
  const options = sources.follow(argument);
  if (!ts.isObjectLiteralExpression(options)) return false;
  if (['ignoreEnvFile', 'validate', 'validationSchema'].some((name) => propertyOf(options, name)))
    return false;
  const path = propertyOf(options, 'envFilePath');
  if (!path || path === 'unknown') return !path;
  const paths = ts.isArrayLiteralExpression(path) ? path.elements : [path];
  return paths.some((each) => ts.isStringLiteralLike(each) && /^(\.\/)?\.env$/.test(each.text));
}
