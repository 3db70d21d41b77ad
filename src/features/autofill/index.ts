export { AutofillModule } from './autofill.module.js';
export * from './public-names.js';
export { autofillEntities, autofillMigrations } from './typeorm/schema.js';
