import { ONE_WINNER, race, randomHex } from './records.js';

export function describeNonceStore(subject) {
  const store = () => subject.storage.nonces;
  const NEVER = Number.MAX_SAFE_INTEGER;

  describe('the nonce store', () => {
    it('lets only one caller spend a nonce', async () => {
      const nonce = randomHex();
      expect(await store().isSpent(nonce)).toBe(false);
      expect(await race(() => store().spend(nonce, NEVER))).toEqual(ONE_WINNER);
      expect([await store().isSpent(nonce), await store().spend(nonce, NEVER)]).toEqual([
        true,
        false,
      ]);
    });

    it('lets a refunded nonce be spent again, and leaves the others spent', async () => {
      const nonces = [randomHex(), randomHex()];
      const spendBoth = () => Promise.all(nonces.map((nonce) => store().spend(nonce, NEVER)));
      expect(await spendBoth()).toEqual([true, true]);
      await store().refund(nonces[0]);
      expect(await spendBoth()).toEqual([true, false]);
    });

    it('prunes only what expired before the given time, up to the limit', async () => {
      const nonces = [1, 2, 3, 10, NEVER].map((expiresAt) => [randomHex(), expiresAt]);
      for (const [nonce, expiresAt] of nonces) await store().spend(nonce, expiresAt);
      const prune = () => store().prune(10, 2);
      expect([await prune(), await prune(), await prune()]).toEqual([2, 1, 0]);
      expect(await Promise.all(nonces.map(([nonce]) => store().isSpent(nonce)))).toEqual([
        false,
        false,
        false,
        true,
        true,
      ]);
    });
  });
}
