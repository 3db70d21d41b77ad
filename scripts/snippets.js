import { readFileSync } from 'node:fs';

/** The TypeScript and JavaScript blocks of a Markdown file. */
export function snippetsOf(file) {
  const blocks = readFileSync(file, 'utf8').matchAll(/^```[jt]s\r?\n(.*?)^```/gms);
  return [...blocks].map(([, code]) => code);
}
