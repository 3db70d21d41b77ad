import { pooledRandomBytes } from '../../../src/core/crypto/random.js';

it('gives no bytes twice, across refills', () => {
  const drawn = Array.from({ length: 1000 }, () => pooledRandomBytes(24));
  expect(new Set(drawn.map((bytes) => bytes.toString('hex'))).size).toBe(1000);
  expect(drawn.filter((bytes) => bytes.length !== 24)).toEqual([]);
});
