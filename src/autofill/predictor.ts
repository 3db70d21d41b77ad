import { Injectable } from '@nestjs/common';

export interface Purchase {
  /** A name such as "PayPal" or "Visa 4242". */
  method: string;
  at: Date;
}

/** Chooses `preferred_payment`. Replace it with the `predictor` option. */
export abstract class PaymentPredictor {
  /** `purchases` is oldest first, and never empty. */
  abstract predict(
    purchases: Purchase[],
    user: object,
  ): Promise<string | undefined> | string | undefined;
}

const HALF_LIFE_MS = 30 * 86_400_000;

/** The most frequent method, where a purchase counts half as much for each 30 days of its age. */
@Injectable()
export class RecencyWeightedPredictor implements PaymentPredictor {
  predict(purchases: Purchase[]): string | undefined {
    // From the newest purchase, not from now: the order is the same, and old weights stay above 0.
    const newest = Math.max(...purchases.map(({ at }) => at.getTime()));
    const scores = new Map<string, { method: string; score: number }>();
    for (const { method, at } of purchases.toReversed()) {
      const entry = scores.get(method.toLowerCase()) ?? { method, score: 0 };
      entry.score += 0.5 ** ((newest - at.getTime()) / HALF_LIFE_MS);
      scores.set(method.toLowerCase(), entry);
    }
    return [...scores.values()].sort((a, b) => b.score - a.score)[0]?.method;
  }
}
