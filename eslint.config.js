import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// From top to bottom. A folder of src/ may import only from the folders after it.
const LAYERS = [
  'module',
  'http',
  'guard',
  'account',
  'ceremonies',
  'sessions',
  'passkeys',
  'users',
  'realms',
  'storage',
  'events',
  'observability',
  'webauthn',
  'rate-limit',
  'relying-party',
  'options',
  'third-party-internals',
  'request',
  'waiting',
  'crypto',
  'errors',
];
const ENTRY_POINTS = [
  'app-attest',
  'autofill',
  'bindings',
  'browser',
  'import',
  'react',
  'schematics',
  'sql',
  'testing',
  'vue',
];
const TESTS = ['test/**'];

const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join('|')})/`, message });
const entryPoints = {
  regex: `^(\\.\\.?/)+(${ENTRY_POINTS.join('|')})/`,
  message: 'The core loads none of the other entry points.',
};
const rootIndex = {
  regex: '^(\\.\\./)+index\\.js$',
  message: 'Import from the file that defines the name.',
};
const simpleWebAuthn = {
  regex: '^@simplewebauthn/',
  message: 'Only webauthn/ uses SimpleWebAuthn.',
};
const typeOrm = {
  regex: '^(@nestjs/)?typeorm(/|$)',
  message: 'Only the typeorm/ folders use TypeORM. Go through the storage contract.',
};
const typeOrmStorage = {
  regex: '^\\..*/typeorm/',
  message:
    'Only a module or an index may name the TypeORM storage. Go through the storage contract.',
};
const kysely = { regex: '^kysely(/|$)', message: 'Only storage/sql/ uses Kysely.' };
const nestInternals = {
  regex: '^@nestjs/[^/]+/',
  message: "Only third-party-internals/ reaches into Nest's private files.",
};

/** What a folder of the core must not import, apart from TypeORM. */
function restrictionsOf(layer) {
  const above = LAYERS.slice(0, LAYERS.indexOf(layer));
  return [
    entryPoints,
    rootIndex,
    ...(above.length > 0 ? [folders(above, 'Import only from the folders below this one.')] : []),
    ...(layer === 'webauthn' ? [] : [simpleWebAuthn]),
    ...(layer === 'third-party-internals' ? [] : [nestInternals]),
  ];
}

const outsideBrowser = (allowed) => ({
  regex: `^(?!@simplewebauthn/browser$|${allowed})`,
  message: 'The browser client imports nothing of Node or Nest.',
});

const forbid = (files, patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['**/node_modules', '**/dist', '**/generated', 'build', 'coverage'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: TESTS, languageOptions: { globals: globals.jest } },
  {
    files: ['example/public/**', 'test/browser/**', 'test/webkit/**'],
    languageOptions: {
      globals: { ...globals.browser, client: 'readonly', codeOf: 'readonly', lib: 'readonly' },
    },
  },
  {
    files: ['src/**/*.ts', 'example/**/*.ts', 'docs/**/*.ts', 'ormconfig.ts'],
    ignores: TESTS,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  // Where several of these entries match a file, the last one holds.
  {
    files: ['src/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'Program', message: 'Add this folder to LAYERS or ENTRY_POINTS.' },
      ],
    },
    ignores: ['src/index.ts', ...[...LAYERS, ...ENTRY_POINTS].map((folder) => `src/${folder}/**`)],
  },
  forbid(['src/index.ts'], [entryPoints, simpleWebAuthn, typeOrm]),
  LAYERS.map((layer) =>
    forbid([`src/${layer}/**`], [...restrictionsOf(layer), typeOrm, typeOrmStorage, kysely]),
  ),
  forbid(['src/module/passkey.module.ts'], [...restrictionsOf('module'), typeOrm]),
  forbid(['src/storage/sql/**'], [...restrictionsOf('storage'), typeOrm, typeOrmStorage]),
  forbid(['src/storage/typeorm/**'], restrictionsOf('storage')),
  forbid(
    ['src/{app-attest,autofill,import,sql,testing}/**'],
    [simpleWebAuthn, nestInternals, typeOrm, typeOrmStorage],
  ),
  forbid(
    ['src/{app-attest,autofill}/{index,*.module}.ts'],
    [simpleWebAuthn, nestInternals, typeOrm],
  ),
  forbid(['src/{app-attest,autofill}/typeorm/**'], [simpleWebAuthn, nestInternals]),
  forbid(['src/browser/*.ts'], [outsideBrowser('\\./|\\.\\./errors/error-codes')]),
  forbid(
    ['src/browser/{elements,languages}/*.ts'],
    [outsideBrowser('\\./|\\.\\./\\w|\\.\\./\\.\\./request/user-agent')],
  ),
  forbid(['src/bindings/**'], [outsideBrowser('\\./|\\.\\./browser/')]),
  ['react', 'vue'].map((name) =>
    forbid([`src/${name}/**`], [outsideBrowser(`${name}$|\\./|\\.\\./(bindings|browser)/`)]),
  ),
  forbid(['example/**'], [{ regex: '/src/', message: 'The example uses public names only.' }]),
);
