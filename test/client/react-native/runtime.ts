import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';
import XMLHttpRequest from 'xhr2';
import { blocksUnder } from '../../../scripts/checks/snippets.js';

const { resolve: findPackage } = createRequire(import.meta.url);

const bundle = (contents, options) =>
  buildSync({
    stdin: { contents, loader: 'ts', resolveDir: '.' },
    bundle: true,
    write: false,
    ...options,
  }).outputFiles[0].text;

const POLYFILLS = [
  bundle(
    `import { AbortController } from 'abort-controller/dist/abort-controller.mjs';
     globalThis.AbortController = AbortController;`,
    {},
  ),
  readFileSync(findPackage('whatwg-fetch'), 'utf8'),
];

const RECIPE = bundle(blocksUnder('docs/integrations/react-native.md', 'The client', 'ts')[0], {
  format: 'cjs',
  alias: { 'nestjs-passkey-client': resolve('src/client/index.ts') },
  external: ['react-native-passkeys', 'expo-secure-store'],
});

/**
 * Runs the manual's recipe with the globals that React Native has: its own `fetch` and `AbortController`, and
 * no `document` or usable `URL`. `library` takes the place of `react-native-passkeys`.
 */
export function startApp(origin, library, keychain = new Map()) {
  const modules = {
    'react-native-passkeys': library,
    'expo-secure-store': {
      getItemAsync: async (key) => keychain.get(key) ?? null,
      setItemAsync: async (key, value) => void keychain.set(key, value),
      deleteItemAsync: async (key) => void keychain.delete(key),
    },
  };
  const module = {};
  // `fetch` must recognize the `ArrayBuffer` that `XMLHttpRequest` gives it.
  const globals = createContext({
    XMLHttpRequest,
    ArrayBuffer,
    atob,
    btoa,
    console,
    setTimeout,
    clearTimeout,
  });
  runInContext('window = self = globalThis', globals);
  for (const code of POLYFILLS) runInContext(code, globals);
  // During development, Expo defines a `location` with the address of its own server.
  Object.assign(globals, { location: { href: 'http://localhost:8081/' } });
  Object.assign(globals, { module, require: (name) => modules[name] });
  runInContext(RECIPE.replace('https://acme.example', origin), globals);
  return { passkeys: module.exports.passkeys, keychain, globals };
}
