import { readFileSync } from 'node:fs';

const { exports } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
);

const WITH_TYPEORM = ['.', './app-attest', './autofill'];

/** The package's entry points, each with its name ("index" for the main one) and its built .d.ts file. */
export const entryPoints = Object.entries(exports)
  .filter(([subpath]) => subpath !== './package.json')
  .map(([subpath, files]) => ({
    name: subpath === '.' ? 'index' : subpath.slice('./'.length),
    declarations: files.import.types,
    needsTypeOrm: WITH_TYPEORM.includes(subpath),
  }));

/**
 * The entry points that only the client package has. Its main one is built from the same source as "browser",
 * and scripts/checks/check-client.js compares the two.
 */
export const clientEntryPoints = ['react', 'vue'].map((name) => ({
  name: `client/${name}`,
  declarations: `packages/client/dist/esm/client/${name}/index.d.ts`,
  folder: 'packages/client',
}));
