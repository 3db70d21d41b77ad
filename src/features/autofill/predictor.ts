import { Injectable } from '@nestjs/common';

/** One purchase that your app recorded with `AutofillService.recordPurchase`. */
export interface Purchase {
  /** The name of the payment method, such as "PayPal" or "Visa 4242". */
  method: string;
  /** When the purchase was made. */
  at: Date;
}

/**
 * Chooses the payment method that the suggestions give as `preferred_payment`. To use a rule of your own,
 * implement this class and give yours as the `predictor` option of `AutofillModule`.
 *
 * @example
 * ```ts
 * class LastUsedPredictor implements PaymentPredictor {
 *   predict(purchases: Purchase[]) {
 *     return purchases.at(-1)?.method;
 *   }
 * }
 * ```
 */
export abstract class PaymentPredictor {
  /**
   * Returns the name of a payment method, or `undefined` to suggest none.
   *
   * @param purchases - The user's purchases, oldest first. The list is never empty.
   * @param user - Your user entity, or what your user provider returned.
   */
  abstract predict(
    purchases: Purchase[],
    user: object,
  ): Promise<string | undefined> | string | undefined;
}

const HALF_LIFE_MS = 30 * 86_400_000;

/**
 * The default predictor. It chooses the method that the user chose most often, but recent purchases count
 * more: the weight of a purchase halves every 30 days.
 */
@Injectable()
export class RecencyWeightedPredictor implements PaymentPredictor {
  predict(purchases: Purchase[]): string | undefined {
    // Ages are measured from the newest purchase and not from the current time. The ranking is the same
    // either way, but the weights cannot all round down to 0 when every purchase is very old.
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
