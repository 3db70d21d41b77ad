import { readFileSync } from 'node:fs';

// This keeps the table in docs/internals/webauthn-steps.md complete, and its names current.

const read = (path) => readFileSync(path, 'utf8');
const namesIn = (cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, name]) => name);
/** Several suites take the names of their cases from these files. */
const SHARED_CASES = read('test/support/refusals.ts') + read('test/support/statement-cases.ts');

const rows = read('docs/internals/webauthn-steps.md')
  .split('\n')
  .filter((line) => line.startsWith('|'))
  .slice(2)
  .map((line) => {
    const [, registration, authentication, step, code, test] = line.split(/ *\| */);
    return { registration, authentication, step, code, test };
  });

describe("the manual's table of the standard's steps", () => {
  it.each([
    ['registration', 29],
    ['authentication', 25],
  ])('has every step of %s', (ceremony, count) => {
    const listed = rows.flatMap((row) => row[ceremony].match(/\d+/g) ?? []).map(Number);
    expect(new Set(listed)).toEqual(
      new Set(Array.from({ length: count }, (_, index) => index + 1)),
    );
  });

  it.each(rows)('names a function and a test that exist, for: $step', ({ code, test }) => {
    const [name, file] = namesIn(code);
    expect(read(`src/${file}.ts`)).toMatch(new RegExp(`class ${name}\\b|\\b${name}\\(`));
    const [, words = 'describeVectors'] = /"(.+)"/.exec(test) ?? [];
    for (const spec of namesIn(test))
      expect(read(`test/${spec}.spec.ts`) + SHARED_CASES).toContain(words);
  });
});
