/** Says what did not run, and why. In CI everything must run. */
export default class SkipReporter {
  #skipped = new Map();

  onTestFileResult(_test, { testResults }) {
    for (const { status, fullName } of testResults) {
      const reason = /\[needs (.+?)\]/.exec(fullName)?.[1];
      if (status === 'passed' || status === 'failed' || !(reason || process.env.REQUIRE_ALL_SUITES))
        continue;
      const cause = reason ? `they need ${reason}` : 'they are marked as skipped';
      this.#skipped.set(cause, (this.#skipped.get(cause) ?? 0) + 1);
    }
  }

  onRunComplete() {
    for (const [cause, count] of this.#skipped) console.error(`Skipped ${count} tests: ${cause}.`);
    if (this.getLastError()) console.error(this.getLastError().message);
  }

  getLastError() {
    if (process.env.REQUIRE_ALL_SUITES && this.#skipped.size > 0) {
      return new Error('REQUIRE_ALL_SUITES is set, so a skipped test is a failure.');
    }
  }
}
