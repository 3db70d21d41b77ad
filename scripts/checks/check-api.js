// Compares the built packages with the reports in api/, or with --update rewrites them.
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { clientEntryPoints, entryPoints } from './entry-points.js';

const localBuild = process.argv.includes('--update');
mkdirSync('api', { recursive: true });

for (const { name, declarations, folder = '.' } of [...entryPoints, ...clientEntryPoints]) {
  const types = resolve(declarations);
  const compilerOptions = {
    module: 'NodeNext',
    lib: ['ES2023', 'DOM'],
    types: ['node'],
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve(folder, 'package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: name.replace('/', '-'),
        reportFolder: resolve('api'),
        reportTempFolder: resolve('build/api'),
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: 'error' } } },
    },
  });
  if (!Extractor.invoke(config, { localBuild, printApiReportDiff: !localBuild }).succeeded) {
    console.error(
      'If the change is meant, and breaks nobody: node scripts/checks/check-api.js --update',
    );
    process.exitCode = 1;
  }
}
