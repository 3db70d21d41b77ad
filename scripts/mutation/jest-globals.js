// As much of Jest as the specs use, over Mocha's globals.
import { expect } from 'expect';

/** Each title is numbered, since Stryker selects tests by their titles. */
let titles = 0;
const titled = (name) => `${String(name).replace(/[^ -~]/g, '?')} #${++titles}`;

/** What the spec file that is being loaded has declared at its top level. */
let declarations;

/** Mocha would run a file's top-level hooks for the tests of all files, so each file gets a suite of its own. */
globalThis.startSpecFile = () => (declarations = []);
globalThis.endSpecFile = (name) => {
  const ofThisFile = declarations;
  declarations = undefined;
  mocha.describe(name, () => ofThisFile.forEach((declaration) => declaration()));
};

function declare(declaration) {
  if (declarations) declarations.push(declaration);
  else declaration();
}

function adapt(define) {
  const adapted = (name, body) => declare(() => define(titled(name), body));
  adapted.each = (rows) => (name, body) =>
    rows.forEach((row) =>
      adapted(name, () => (rows.every(Array.isArray) ? body(...row) : body(row))),
    );
  // Mocha would put its own `skip` here, which runs the body of a skipped suite.
  const ignore = () => undefined;
  return Object.defineProperty(adapted, 'skip', { get: () => ignore, set: ignore });
}

// Mocha sets its globals anew before each file.
const mocha = {};
const describe = adapt((...parts) => mocha.describe(...parts));
const it = adapt((...parts) => mocha.it(...parts));
const beforeAll = adaptHook('before');
const afterAll = adaptHook('after');
const beforeEach = adaptHook('beforeEach');
const afterEach = adaptHook('afterEach');

const adapted = { describe, it, before: beforeAll, after: afterAll, beforeEach, afterEach };
for (const [name, ours] of Object.entries(adapted))
  Object.defineProperty(globalThis, name, {
    get: () => ours,
    set(theirs) {
      mocha[name] = theirs;
    },
  });

function adaptHook(name) {
  return (hook) =>
    declare(() =>
      mocha[name](function () {
        // A mutant can make a hook wait for ever, such as one that stops an app with an unfinished request.
        if (globalThis.__stryker__?.activeMutant !== undefined) this.timeout(8000);
        return hook();
      }),
    );
}

Object.assign(globalThis, { beforeAll, afterAll, expect });
