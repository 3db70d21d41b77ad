import type { CallExpression } from 'typescript';
import type { App } from './app.js';
import { findAll, propertyOf, refersTo } from './source/syntax.js';
import { ts } from './source/typescript.js';

/**
 * Whether the app's code puts the variables of `.env` into `process.env`. In doubt the answer is no, because
 * the app then gets a reader of its own, which always works.
 */
export function loadsEnvFile(app: App): boolean {
  const { sources, entryFile, startScripts } = app;
  const configCalls = sources.staticCalls('@nestjs/config', 'ConfigModule', ['forRoot']);
  // Other files may load `.env` only for TypeORM's CLI.
  const imports = entryFile ? findAll(entryFile, ts.isImportDeclaration) : [];
  const calls = entryFile ? findAll(entryFile, ts.isCallExpression) : [];
  return (
    configCalls.some((call) => passesAllOfEnvFile(app, call)) ||
    imports.some(({ moduleSpecifier }) =>
      /^.dotenv\/config(\.js)?.$/.test(moduleSpecifier.getText()),
    ) ||
    calls.some(loadsDefaultFile) ||
    (startScripts.length > 0 &&
      startScripts.every((script) => /--env-file(-if-exists)?[= ](\.\/)?\.env(\s|$)/.test(script)))
  );
}

function loadsDefaultFile({ expression, arguments: given }: CallExpression): boolean {
  const isLoader =
    /^(dotenv\.config|process\.loadEnvFile)$/.test(expression.getText()) ||
    refersTo(expression, 'config', 'dotenv');
  return isLoader && given.length === 0;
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
