// Type-checks the built package's own .d.ts files, as an app without `skipLibCheck` does. The build removes members
// that are marked as internal, so a type that names one compiles in src/ and still breaks here.
import { resolve } from 'node:path';
import ts from 'typescript';
import { entryPoints } from './entry-points.js';

const DIST = resolve('dist/esm');

const program = ts.createProgram(
  entryPoints.map(({ declarations }) => resolve(declarations)),
  { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: ['node'] },
);
const errors = [
  ...program.getOptionsDiagnostics(),
  ...program
    .getSourceFiles()
    .filter(({ fileName }) => resolve(fileName).startsWith(DIST))
    .flatMap((file) => program.getSemanticDiagnostics(file)),
];
if (errors.length > 0) {
  console.error(ts.formatDiagnostics(errors, ts.createCompilerHost({})));
  process.exitCode = 1;
}

// For an inferred type, tsc may write `import("../index.js")` into a declaration, which loads TypeORM's types.
const withoutTypeOrm = ts.createProgram(
  entryPoints
    .filter(({ needsTypeOrm }) => !needsTypeOrm)
    .map(({ declarations }) => resolve(declarations)),
  program.getCompilerOptions(),
);
for (const { fileName, text } of withoutTypeOrm.getSourceFiles()) {
  const [found] =
    /(from |import\()["']((\.\.\/)+index\.js|(@nestjs\/)?typeorm)["']/.exec(text) ?? [];
  if (!found || !resolve(fileName).startsWith(DIST)) continue;
  console.error(`An app without TypeORM loads ${fileName}, which has: ${found}`);
  process.exitCode = 1;
}
