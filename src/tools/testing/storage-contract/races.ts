import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import type { PasskeyStorage } from '../../../storage/passkey-storage.js';
import type { Subject, Tests } from './subject.js';

export const CALLERS = 8;
const ROUNDS = 4;

/**
 * Makes a test run several times. One round can miss a race, most of all the first, in which the callers wait
 * for a pool to open its connections.
 */
export function repeated(test: Tests[string]): Tests[string] {
  return async (subject) => {
    for (let round = 0; round < ROUNDS; round++) await test(subject);
  };
}

/** Like `Promise.all`, but it waits for all even if one fails, so that none runs on into the next test. */
export async function together<T>(calls: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(calls);
  return Promise.all(calls);
}

/** Starts several calls at once. They use both instances, so a lock that only one of them knows is no help. */
export function race<T>(
  { storage, otherInstance }: Subject,
  call: (storage: PasskeyStorage, index: number) => Promise<T>,
): Promise<T[]> {
  return together(
    Array.from({ length: CALLERS }, (_, index) => call(index % 2 ? otherInstance : storage, index)),
  );
}

/** Asserts that one result is `won` and all others are `lost`, and returns the index of the winner. */
export function assertOneWinner(
  results: unknown[],
  won: unknown = true,
  lost: unknown = false,
): number {
  const winner = results.indexOf(won);
  assert(
    winner >= 0 && results.every((result, index) => index === winner || result === lost),
    `Of ${results.length} parallel calls, one must give ${inspect(won)} and the others ${inspect(lost)}. They gave ${inspect(results)}.`,
  );
  return winner;
}
