// Bundles the browser client into a string in the source, so that no build has a file to locate.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { buildSync } from 'esbuild';

const OUTPUT = 'src/http/generated/browser-script.ts';

const [{ text }] = buildSync({
  entryPoints: ['src/browser/script.ts'],
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  banner: {
    js: '/*! nestjs-passkey, with @simplewebauthn/browser (c) Matthew Miller. MIT licence. */',
  },
  write: false,
}).outputFiles;

const code = `export const BROWSER_SCRIPT: string = ${JSON.stringify(text)};\n`;
// Writing the same text again would make a watcher of src/ start over, without end.
if (!existsSync(OUTPUT) || readFileSync(OUTPUT, 'utf8') !== code) {
  mkdirSync(dirname(OUTPUT), { recursive: true });
  writeFileSync(OUTPUT, code);
}
