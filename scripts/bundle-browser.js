// Bundles the browser client into a string in the source, so that no build has a file to locate.
import { mkdirSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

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

mkdirSync('src/http/generated', { recursive: true });
writeFileSync(
  'src/http/generated/browser-script.ts',
  `export const BROWSER_SCRIPT: string = ${JSON.stringify(text)};\n`,
);
