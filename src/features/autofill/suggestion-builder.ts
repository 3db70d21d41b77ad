import { Injectable } from '@nestjs/common';
import type { Account } from '../../core/users/account.js';
import { PaymentPredictor } from './predictor.js';
import type { Profile } from './profile.js';

/**
 * The values to fill a user's form with. If the user saved no name or email, they are those of the account.
 * An address or phone number that the user did not save is an empty string.
 */
export interface AutofillSuggestions {
  name: string;
  email: string;
  address: string;
  phone: string;
  /** The payment method that the predictor chose. It is absent if the user has no purchases. */
  preferred_payment?: string;
}

@Injectable()
export class SuggestionBuilder {
  constructor(private readonly predictor: PaymentPredictor) {}

  async build({ details, purchases }: Profile, account: Account): Promise<AutofillSuggestions> {
    const history = purchases.map(([method, at]) => ({ method, at: new Date(at) }));
    const payment = history.length > 0 && (await this.predictor.predict(history, account.user));
    return {
      name: details.name ?? account.name,
      email: details.email ?? account.email,
      address: details.address ?? '',
      phone: details.phone ?? '',
      ...(payment && { preferred_payment: payment }),
    };
  }
}
