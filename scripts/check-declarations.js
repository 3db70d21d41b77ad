// Type-checks the built package's own .d.ts files, as an app without `skipLibCheck` does. The build removes members
// that are marked as internal, so a type that names one compiles in src/ and still breaks here.
import { resolve } from 'node:path';
import ts from 'typescript';

const DIST = resolve('dist/esm');
const entryPoints = ['', 'app-attest', 'autofill', 'browser', 'testing'];

const program = ts.createProgram(
  entryPoints.map((entry) => resolve(DIST, entry, 'index.d.ts')),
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
