// Mocha's hooks for a mutation run. Thousands of mutants cannot each meet every test that reaches them, so
// each meets only the tests that are likeliest to notice it.
import { readFileSync, writeFileSync } from 'node:fs';

export const TESTS_PER_MUTANT = Number(process.env.TESTS_PER_MUTANT ?? 30);
/** Stryker runs all tests once without a mutant. This file keeps what that run has shown. */
const FIRST_RUN = 'build/mutation/first-run.json';
/** Stryker numbers mutants in source order, so those with close numbers are in the same few lines. */
const NEIGHBOURS = 12;

const isFirstRun = () => globalThis.__stryker__.activeMutant === undefined;
const testsOfSuite = new Map();
/** `reach` lists the tests that reach each mutant, and `values` those in which its code is true, or false. */
let firstRun = { durations: {}, reach: undefined, values: {} };

/** transpile.js puts a call of this around each expression that has mutants. */
globalThis.noteValue = (mutant, value) => {
  const test = globalThis.__stryker__.currentTestId;
  if (test && isFirstRun()) {
    const tests = (firstRun.values[`${mutant} ${Boolean(value)}`] ??= []);
    if (tests.at(-1) !== test) tests.push(test);
  }
  return value;
};

export const mochaHooks = {
  beforeAll() {
    if (isFirstRun()) return;
    if (!firstRun.reach) firstRun = JSON.parse(readFileSync(FIRST_RUN, 'utf8'));
    keepOnly(this.test.parent, bestTestsFor(Number(globalThis.__stryker__.activeMutant)));
  },
  afterEach() {
    if (isFirstRun()) firstRun.durations[this.currentTest.fullTitle()] = this.currentTest.duration;
  },
  afterAll() {
    for (const [suite, tests] of testsOfSuite) suite.tests = tests;
    testsOfSuite.clear();
    if (isFirstRun()) saveFirstRun();
  },
};

/**
 * A removed check is noticed by the few tests that it refuses. So half of the tests are those that give the
 * code near the mutant a rare value, and half are those that reach rarely reached code there.
 */
function bestTestsFor(mutant) {
  const { reach, values } = firstRun;
  const byReach = bestTests(mutant, (near) => [reach[near]]);
  const byValue = bestTests(mutant, (near) => [values[`${near} true`], values[`${near} false`]]);
  return new Map([...byReach, ...byValue]);
}

/** `groupsAt` gives groups of tests for a mutant. A test scores more in a small group, and in a near one. */
function bestTests(mutant, groupsAt) {
  const scores = new Map((firstRun.reach[mutant] ?? []).map((test) => [test, 0]));
  for (let near = mutant - NEIGHBOURS; near <= mutant + NEIGHBOURS; near++) {
    for (const tests of groupsAt(near).filter(Boolean)) {
      const points = 1 / tests.length / (1 + Math.abs(near - mutant));
      for (const test of tests) if (scores.has(test)) scores.set(test, scores.get(test) + points);
    }
  }
  return [...scores].sort((a, b) => b[1] - a[1]).slice(0, TESTS_PER_MUTANT / 2);
}

/** Drops the other tests, puts the suites with the best tests first, and returns the best score. */
function keepOnly(suite, scores) {
  testsOfSuite.set(suite, suite.tests);
  suite.tests = suite.tests.filter((test) => scores.has(test.fullTitle()));
  for (const test of suite.tests) {
    // A mutant can make a test wait for ever. Stryker would then have to start a new process.
    test.timeout(3000 + 5 * firstRun.durations[test.fullTitle()]);
    // For a test that has run before, Mocha starts the timer at once, and not with the test.
    test.clearTimeout();
  }
  const best = new Map(suite.suites.map((child) => [child, keepOnly(child, scores)]));
  suite.suites.sort((a, b) => best.get(b) - best.get(a));
  return Math.max(0, ...best.values(), ...suite.tests.map((test) => scores.get(test.fullTitle())));
}

function saveFirstRun() {
  firstRun.reach = {};
  for (const [test, mutants] of Object.entries(globalThis.__stryker__.mutantCoverage.perTest))
    for (const mutant of Object.keys(mutants)) (firstRun.reach[mutant] ??= []).push(test);
  writeFileSync(FIRST_RUN, JSON.stringify(firstRun));
}
