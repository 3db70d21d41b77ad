import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

const OUT = 'build/mutation';
const compilerOptions = {
  target: 'ES2023',
  module: 'ESNext',
  isolatedModules: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};
const files = ['src', 'test', 'docs/recipes'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
);

for (const file of [
  ...files.filter((name) => name.endsWith('.ts')),
  'mutation/jest-globals.js',
  'scripts/find-on-path.js',
]) {
  const to = (target) => `'./${relative(dirname(file), target)}'`;
  const code = ts
    .transpileModule(readFileSync(file, 'utf8'), { compilerOptions })
    .outputText.replace(
      /from 'nestjs-passkey(\/[\w/-]+)?'/g,
      (_, entry = '') => `from ${to(`src${entry}/index.js`)}`,
    )
    .replace("'@jest/globals'", to('mutation/jest-globals.js'));
  mkdirSync(join(OUT, dirname(file)), { recursive: true });
  writeFileSync(join(OUT, file.replace(/\.ts$/, '.js')), code);
}
