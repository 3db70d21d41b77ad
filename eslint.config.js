import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// From top to bottom. A folder of src/core/ may import only from the folders after it.
const CORE_FOLDERS = [
  'account',
  'ceremonies',
  'sessions',
  'passkeys',
  'users',
  'realms',
  'events',
  'observability',
  'webauthn',
  'rate-limit',
  'relying-party',
  'options',
  'request',
  'waiting',
  'crypto',
  'errors',
];
const TESTS = ['test/**'];

/** Forbids relative imports from the folders with these names. */
const folders = (names, message) => ({ regex: `^(\\.\\.?/)+(${names.join('|')})/`, message });

const outsideServer = folders(
  ['client', 'tools'],
  'The server loads neither the client nor the tools.',
);
const nest = folders(['nest'], 'The core and the storage know nothing of nest/.');
const features = folders(
  ['features'],
  'Only nest/module/ reads the list of features, and nothing else of them.',
);
const singleFeatures = { ...features, regex: '/features/(?!list\\.js$)' };
const secondModules = folders(
  ['app-attest', 'autofill', 'import'],
  'This feature is an entry point of its own.',
);
const rootIndex = {
  regex: '^(\\.\\./)+(index|sql)\\.js$',
  message: 'Import from the file that defines the name.',
};
const simpleWebAuthn = {
  regex: '^@simplewebauthn/',
  message: 'Only core/webauthn/ uses SimpleWebAuthn.',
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
  message: "Only the internals/ folders reach into Nest's private files.",
};

const ON_THE_SERVER = [
  outsideServer,
  rootIndex,
  simpleWebAuthn,
  typeOrm,
  typeOrmStorage,
  kysely,
  nestInternals,
];
const BELOW_NEST = [...ON_THE_SERVER, nest, features];
const except = (patterns, ...allowed) => patterns.filter((pattern) => !allowed.includes(pattern));

function restrictionsOfCoreFolder(folder, index) {
  const above = folders(
    CORE_FOLDERS.slice(0, index),
    'Import only from the folders below this one.',
  );
  return [
    ...(folder === 'webauthn' ? except(BELOW_NEST, simpleWebAuthn) : BELOW_NEST),
    ...(index > 0 ? [above] : []),
  ];
}

const outsideClient = (allowed) => ({
  regex: `^(?!@simplewebauthn/browser$|${allowed})`,
  message: 'The client imports nothing of Node or Nest.',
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
    files: ['example/public/**', 'test/client/**', 'test/webkit/**'],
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
  {
    files: ['src/core/**'],
    ignores: CORE_FOLDERS.map((folder) => `src/core/${folder}/**`),
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'Program', message: 'Add this folder to CORE_FOLDERS.' },
      ],
    },
  },
  // Where several of these entries match a file, the last one holds.
  CORE_FOLDERS.map((folder, index) =>
    forbid([`src/core/${folder}/**`], restrictionsOfCoreFolder(folder, index)),
  ),
  forbid(['src/storage/**'], BELOW_NEST),
  forbid(['src/storage/sql/**'], except(BELOW_NEST, kysely)),
  forbid(['src/storage/typeorm/**'], except(BELOW_NEST, typeOrm, typeOrmStorage)),
  forbid(['src/nest/**'], [...ON_THE_SERVER, features]),
  forbid(['src/nest/module/{options,read-options}.ts'], [...ON_THE_SERVER, singleFeatures]),
  forbid(
    ['src/nest/module/passkey.module.ts'],
    [...except(ON_THE_SERVER, typeOrmStorage), features],
  ),
  forbid(['src/nest/internals/**'], [...except(ON_THE_SERVER, nestInternals), features]),
  forbid(['src/features/**'], [...ON_THE_SERVER, secondModules]),
  forbid(['src/features/*/internals/**'], except(ON_THE_SERVER, nestInternals)),
  forbid(
    ['src/features/{app-attest,autofill}/{index,*.module}.ts'],
    except(ON_THE_SERVER, typeOrmStorage),
  ),
  forbid(['src/features/*/typeorm/**'], except(ON_THE_SERVER, typeOrm, typeOrmStorage)),
  forbid(['src/tools/testing/**'], ON_THE_SERVER),
  forbid(['src/tools/cli/**'], ON_THE_SERVER),
  forbid(['src/tools/cli/internals/**'], except(ON_THE_SERVER, nestInternals)),
  forbid(['src/tools/cli/typeorm/**'], except(ON_THE_SERVER, typeOrm, typeOrmStorage)),
  forbid(['src/client/*.ts'], [outsideClient('\\./|\\.\\./core/errors/error-codes')]),
  forbid(
    ['src/client/*/*.ts'],
    [outsideClient('\\./|\\.\\./\\w|\\.\\./\\.\\./core/request/(safe-text|user-agent)')],
  ),
  ['react', 'vue'].map((name) =>
    forbid([`src/client/${name}/**`], [outsideClient(`${name}$|\\./|\\.\\./\\w`)]),
  ),
  forbid(['example/**'], [{ regex: '/src/', message: 'The example uses public names only.' }]),
);
