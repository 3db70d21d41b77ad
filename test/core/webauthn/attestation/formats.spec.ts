import { expectRejected, forbidRequests, judge } from '../../../support/attested.js';
import { CORRECT, FAULTY, root } from '../../../support/statement-cases.js';

const policy = { trustAnchors: [root.pem] };

forbidRequests();

describe('a correct statement is trusted under its root', () => {
  it.each(CORRECT)('$name', async ({ attest, settings }) => {
    expect((await judge(attest, policy, settings)).trusted).toBe(true);
    expect((await judge(attest, {}, settings)).trusted).toBe(false);
  });
});

describe('a faulty statement is refused, though trust is not required', () => {
  it.each(FAULTY)('$name', ({ attest, reason, settings }) =>
    expectRejected(judge(attest, policy, settings), reason),
  );
});
