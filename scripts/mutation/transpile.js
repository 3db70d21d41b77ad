import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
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
  'scripts/mutation/jest-globals.js',
  'scripts/checks/find-on-path.js',
]) {
  const to = (target) => `'./${relative(dirname(file), target)}'`;
  const code = ts
    .transpileModule(readFileSync(file, 'utf8'), {
      compilerOptions,
      transformers: { before: [noteValues] },
    })
    .outputText.replace(
      /from 'nestjs-passkey(\/[\w/-]+)?'/g,
      (_, entry = '') =>
        `from ${to(exports[`.${entry}`].import.default.replace('./dist/esm', 'src'))}`,
    );
  mkdirSync(join(OUT, dirname(file)), { recursive: true });
  writeFileSync(
    join(OUT, file.replace(/\.ts$/, '.js')),
    file.endsWith('.spec.ts') ? `startSpecFile();\n${code}\nendSpecFile('${file}');\n` : code,
  );
}

/**
 * Stryker has turned each expression with mutants into `(stryCov("7", "8"), expression)`. This makes that
 * `(stryCov("7", "8"), noteValue("7", expression))`, for choose-tests.js.
 */
function noteValues(context) {
  const { factory } = context;
  return function visit(original) {
    const node = ts.visitEachChild(original, visit, context);
    const hasMutants =
      ts.isBinaryExpression(node) &&
      ts.isCallExpression(node.left) &&
      node.left.expression.text?.startsWith('stryCov');
    if (!hasMutants) return node;
    const noted = factory.createCallExpression(factory.createIdentifier('noteValue'), undefined, [
      node.left.arguments[0],
      node.right,
    ]);
    return factory.updateBinaryExpression(node, node.left, node.operatorToken, noted);
  };
}
