// The names that `nestjs-passkey/autofill` and `nestjs-passkey/sql/autofill` both export.

export { AutofillService } from './autofill.service.js';
export type { AutofillOptions } from './options.js';
export type { PaymentPredictor, Purchase } from './predictor.js';
export type { AutofillDetails } from './profile.js';
export type { AutofillSuggestions } from './suggestion-builder.js';
