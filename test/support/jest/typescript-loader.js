// Hooks with which Node loads the project's TypeScript. See environment.js.
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const ROOT = new URL('../../../', import.meta.url);
const CACHE = new URL('node_modules/.cache/compiled-tests/', ROOT);
const COMPILER_OPTIONS = {
  module: 'ESNext',
  target: 'ES2023',
  isolatedModules: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  inlineSourceMap: true,
};
const COMPILER = JSON.stringify([require('typescript/package.json').version, COMPILER_OPTIONS]);
const { paths } = require('../../../tsconfig.json').compilerOptions;

/** The source file for a name of this project, such as `nestjs-passkey/sql`, as tsconfig.json maps it. */
function sourceOfPackage(specifier) {
  for (const [pattern, [target]] of Object.entries(paths)) {
    const match = new RegExp(`^${pattern.replace('*', '(.+)')}$`).exec(specifier);
    if (match) return new URL(target.replace('*', match[1]), ROOT);
  }
}

/** Node keeps a module for each address, so the query of a spec file passes on to every source that it imports. */
export async function resolve(specifier, context, nextResolve) {
  const parent = new URL(context.parentURL ?? ROOT);
  if (parent.pathname.endsWith('.ts')) {
    const source = specifier.startsWith('.')
      ? new URL(specifier.replace(/\.js$/, '.ts'), parent)
      : sourceOfPackage(specifier);
    if (source && existsSync(source))
      return { url: source.href + parent.search, shortCircuit: true };
  }
  const resolved = await nextResolve(specifier, context);
  const library = parent.searchParams.get('own-copy-of');
  const isOwnCopy = library && resolved.url.includes(`/node_modules/${library}/`);
  return isOwnCopy ? { ...resolved, url: resolved.url + parent.search } : resolved;
}

export function load(url, context, nextLoad) {
  if (!new URL(url).pathname.endsWith('.ts')) return nextLoad(url, context);
  return { format: 'module', source: compile(fileURLToPath(url)), shortCircuit: true };
}

function compile(fileName) {
  const source = readFileSync(fileName, 'utf8');
  const hash = createHash('sha256').update(COMPILER).update(fileName).update(source).digest('hex');
  const cached = new URL(hash, CACHE);
  if (existsSync(cached)) return readFileSync(cached, 'utf8');

  const { outputText } = require('typescript').transpileModule(source, {
    fileName,
    compilerOptions: COMPILER_OPTIONS,
  });
  // Another worker must never read half a file.
  const unfinished = new URL(randomUUID(), CACHE);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(unfinished, outputText);
  renameSync(unfinished, cached);
  return outputText;
}
