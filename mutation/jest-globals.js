// As much of Jest as the specs use, over Mocha's globals.
import { mock } from 'node:test';
import { expect } from 'expect';
import { spyOn } from 'jest-mock';

/** Each title is numbered, since Stryker selects tests by their titles. */
let titles = 0;
const titled = (name) => `${String(name).replace(/[^ -~]/g, '?')} #${++titles}`;

function adapt(define) {
  const adapted = (name, body) => define(titled(name), body);
  adapted.each = (rows) => (name, body) =>
    rows.forEach((row) =>
      adapted(name, () => (rows.every(Array.isArray) ? body(...row) : body(row))),
    );
  adapted.skip = () => undefined;
  return adapted;
}

// Mocha sets its globals anew before each file.
const mocha = {};
export const describe = adapt((...parts) => mocha.describe(...parts));
const it = adapt((...parts) => mocha.it(...parts));
for (const [name, ours] of Object.entries({ describe, it }))
  Object.defineProperty(globalThis, name, {
    get: () => ours,
    set(theirs) {
      mocha[name] = theirs;
    },
  });

export const beforeAll = (hook) => globalThis.before(() => hook());
export const afterAll = (hook) => globalThis.after(() => hook());
export const beforeEach = (hook) => globalThis.beforeEach(() => hook());
export const afterEach = (hook) => globalThis.afterEach(() => hook());
export { expect };

export const jest = {
  spyOn,
  useRealTimers: () => mock.timers.reset(),
  useFakeTimers({ now }) {
    mock.timers.reset();
    mock.timers.enable({ apis: ['Date'], now });
  },
};

Object.assign(globalThis, { beforeAll, afterAll, expect });
