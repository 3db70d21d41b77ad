import assert from 'node:assert/strict';
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/**
 * Compiles an app with its own TypeScript, and without `skipLibCheck` for this package. The declarations of
 * other packages are not checked, because those of the ORMs name drivers that the app does not have.
 */
export function compileApp(app) {
  const ts = createRequire(join(app, 'package.json'))('typescript');
  const config = JSON.parse(readFileSync(join(app, 'tsconfig.json'), 'utf8'));
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    { ...config, include: ['src'] },
    ts.sys,
    app,
  );
  const program = ts.createProgram(fileNames, { ...options, skipLibCheck: false });

  const packageFolder = realpathSync(join(app, 'node_modules', 'nestjs-passkey'));
  const declarations = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(packageFolder));
  assert(declarations.length > 0, 'The app did not load the declarations of the package.');
  const errors = [
    ...program.getOptionsDiagnostics(),
    ...[...fileNames.map((name) => program.getSourceFile(name)), ...declarations].flatMap(
      (file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)],
    ),
    ...program.emit().diagnostics,
  ];
  assert(errors.length === 0, ts.formatDiagnostics(errors, ts.createCompilerHost({})));
}
