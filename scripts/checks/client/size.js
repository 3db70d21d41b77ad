// Measures what the built client package adds to an app's bundle, with its dependency. It fails if the client
// alone is too large.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const MAX_CLIENT_BYTES = 10_500;

const from = (subpath, names) => `export { ${names} } from 'nestjs-passkey-client${subpath}';`;
const CLIENT = from('', 'PasskeyClient');

function gzippedBytes(contents) {
  const [bundle] = buildSync({
    // In its own folder, a package can import itself by name.
    stdin: { contents, resolveDir: resolve('packages/client') },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    external: ['react', 'vue'],
    // Without this, the paths of tsconfig.json would lead to the sources.
    tsconfigRaw: {},
    write: false,
  }).outputFiles;
  return gzipSync(bundle.contents, { level: 9 }).length;
}

const sizes = {
  PasskeyClient: gzippedBytes(CLIENT),
  'with the hook for React': gzippedBytes(CLIENT + from('/react', 'usePasskeys')),
  'with the composable for Vue': gzippedBytes(CLIENT + from('/vue', 'usePasskeys')),
  'with German': gzippedBytes(CLIENT + from('/languages/de', 'de')),
  'with all elements': gzippedBytes(CLIENT + from('', 'definePasskeyElements')),
};
for (const [name, bytes] of Object.entries(sizes)) console.log(`${name}: ${bytes} bytes gzipped`);
assert(
  sizes.PasskeyClient <= MAX_CLIENT_BYTES,
  `PasskeyClient must not take more than ${MAX_CLIENT_BYTES} bytes.`,
);
