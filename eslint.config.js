import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const ENTRY_POINTS = ['app-attest', 'autofill', 'browser', 'testing'];
const TESTS = ['**/*.spec.ts', 'test/**'];

const folders = (names, message) => ({ regex: `^(\\.\\.?/)+(${names.join('|')})/`, message });
const entryPoints = folders(ENTRY_POINTS, 'The core loads none of the other entry points.');
const library = { regex: '^@simplewebauthn/', message: 'Only webauthn/ talks to SimpleWebAuthn.' };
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
    files: ['example/public/**', 'test/browser/**'],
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
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  forbid(['src/*.ts'], [entryPoints, library]),
  forbid(['src/browser/*.ts'], [outsideBrowser('\\./|\\.\\./errors/error-codes')]),
  forbid(['src/browser/elements/*.ts'], [outsideBrowser('\\./|\\.\\./\\w')]),
  forbid(['example/**'], [{ regex: '/src/', message: 'The example uses public names only.' }]),
);
