export { AutofillModule } from './autofill.module.js';
export { AutofillService } from './autofill.service.js';
export type { AutofillOptions } from './options.js';
export type { PaymentPredictor, Purchase } from './predictor.js';
export type { AutofillDetails } from './profile.js';
export type { AutofillSuggestions } from './suggestion-builder.js';
export { autofillEntities, autofillMigrations } from './typeorm/schema.js';
