import { mock } from 'node:test';

afterEach(() => mock.timers.reset());

/** Stops `Date` at this time until the test ends. Timers stay real. */
export function setClock(now) {
  mock.timers.reset();
  mock.timers.enable({ apis: ['Date'], now: new Date(now).getTime() });
}

export function advanceClock(ms) {
  setClock(Date.now() + ms);
}
