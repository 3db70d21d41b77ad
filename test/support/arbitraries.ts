import fc from 'fast-check';

export const FUZZ_SEED = Number(process.env.FUZZ_SEED ?? 20261221);
export const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 1);

/** The same cases on every run, unless FUZZ_SEED and FUZZ_RUNS ask for others, or more. */
export function holds(runs, ...arbitrariesAndCheck) {
  const check = arbitrariesAndCheck.pop();
  return fc.assert(
    fc.asyncProperty(...arbitrariesAndCheck, async (...values) => void (await check(...values))),
    { seed: FUZZ_SEED, numRuns: runs * FUZZ_RUNS },
  );
}

export const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.base64String({ size: 'medium' }),
  fc.constantFrom(
    '\0',
    '\ud800',
    "' OR 1=1 --",
    '__proto__',
    ':id',
    '?',
    '$1',
    '%',
    '\\',
    'x'.repeat(9000),
    '😀'.repeat(255),
  ),
);

export const anyValue = fc.oneof(
  anyText,
  fc.jsonValue({ maxDepth: 3 }),
  fc.constantFrom(undefined, { toString: 1, length: 1e9 }, { constructor: 1 }),
);

/** A function that flips a bit of some bytes, cuts them short, or splices others in. */
export const damage = fc
  .tuple(fc.nat(), fc.nat(9), fc.uint8Array({ minLength: 1, maxLength: 8 }))
  .map(([place, kind, extra]) => (bytes) => {
    const at = place % bytes.length;
    if (kind === 8) return bytes.subarray(0, at);
    if (kind === 9) return Buffer.concat([bytes.subarray(0, at), extra, bytes.subarray(at)]);
    return Buffer.from(bytes).map((byte, index) => (index === at ? byte ^ (1 << kind) : byte));
  });

export function damaged(value, change) {
  return Buffer.from(change(Buffer.from(value, 'base64'))).toString('base64url');
}
