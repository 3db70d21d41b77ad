import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blocksUnder } from '../snippets.js';

export function writeFiles(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** The README's module for an app that has a login, and the files that drive it. */
function readmeFiles([entryName, entryCode]) {
  return {
    'src/app.module.ts': blocksUnder('README.md', 'If you already have a login', 'ts')[0],
    [`src/${entryName}`]: entryCode,
    'src/flow.ts': readFileSync('test/hosts/flow.ts', 'utf8'),
    'src/jwt-auth.guard.ts': readFileSync('test/hosts/jwt-auth.guard.ts', 'utf8'),
  };
}

/** Writes a Nest app with the host's `files`, or else the README's. Nothing is installed yet. */
export function createApp(folder, host) {
  const { manifest = { type: 'module' }, dependencies, files = readmeFiles(host.entry) } = host;
  const compilerOptions = {
    module: 'nodenext',
    target: 'ES2023',
    strict: true,
    skipLibCheck: true,
    isolatedModules: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    rootDir: 'src',
    outDir: 'dist',
    types: manifest.jest ? ['node', 'jest'] : ['node'],
  };
  writeFiles(folder, {
    'package.json': JSON.stringify({ private: true, dependencies, ...manifest }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  for (const [path, code] of Object.entries(files))
    writeFiles(folder, {
      [path]: manifest.type ? code : code.replace(/(from '\.\/.*)\.js'/g, "$1'"),
    });
}
