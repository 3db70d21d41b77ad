// A removed check is noticed by the few tests that reach its refusal, so those run first. Stryker
// numbers mutants in source order, and its first run says which tests reach which.
import { readFileSync, writeFileSync } from 'node:fs';

const COVERAGE = 'build/mutation/coverage.json';
const NEAR = 12;
/** With it, a mutant counts as a survivor once this much testing has not killed it. */
const BUDGET_MS = Number(process.env.MUTANT_BUDGET_MS ?? Infinity);

let testsByMutant, allSuites, began;

function scoresFor(id) {
  if (!testsByMutant) {
    testsByMutant = {};
    for (const [title, mutants] of Object.entries(JSON.parse(readFileSync(COVERAGE, 'utf8'))))
      for (const mutant of Object.keys(mutants)) (testsByMutant[mutant] ??= []).push(title);
  }
  const scores = new Map();
  for (let near = id - NEAR; near <= id + NEAR; near++) {
    for (const title of testsByMutant[near] ?? [])
      scores.set(
        title,
        (scores.get(title) ?? 0) + 1 / testsByMutant[near].length / (1 + Math.abs(near - id)),
      );
  }
  return scores;
}

/** Sorts the suites, whose tests keep their order, and gives the best score. */
function sort(suite, scores) {
  const best = new Map(suite.suites.map((child) => [child, sort(child, scores)]));
  suite.suites.sort((a, b) => best.get(b) - best.get(a));
  return Math.max(
    0,
    ...best.values(),
    ...suite.tests.map((test) => scores.get(test.fullTitle()) ?? 0),
  );
}

export const mochaHooks = {
  beforeAll() {
    const { activeMutant } = globalThis.__stryker__;
    began = performance.now();
    allSuites = this.test.parent.suites;
    if (activeMutant !== undefined) sort(this.test.parent, scoresFor(Number(activeMutant)));
  },
  afterEach() {
    if (globalThis.__stryker__.activeMutant !== undefined && performance.now() - began > BUDGET_MS)
      this.test.parent.suites = [];
  },
  afterAll() {
    const { activeMutant, mutantCoverage } = globalThis.__stryker__;
    this.test.parent.suites = allSuites;
    if (activeMutant === undefined) writeFileSync(COVERAGE, JSON.stringify(mutantCoverage.perTest));
  },
};
