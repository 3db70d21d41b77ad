export * from '../../autofill/public-names.js';
export { AutofillModule } from './autofill.module.js';
