export * from '../public-names.js';
export { AutofillModule } from './autofill.module.js';
