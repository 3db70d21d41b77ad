import { afterEach, jest } from '@jest/globals';

const REAL = [
  'hrtime',
  'nextTick',
  'performance',
  'queueMicrotask',
  'setImmediate',
  'clearImmediate',
  'setInterval',
  'clearInterval',
  'setTimeout',
  'clearTimeout',
];

afterEach(() => {
  jest.useRealTimers();
});

/** Stops `Date` at this time until the test ends. Timers stay real. */
export function setClock(now) {
  jest.useFakeTimers({ now: new Date(now), doNotFake: REAL });
}

export function advanceClock(ms) {
  setClock(Date.now() + ms);
}
