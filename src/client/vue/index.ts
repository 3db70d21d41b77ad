export type { AutofillChoices, PasskeyActions, PasskeyState } from '../bindings/types.js';
export type { PasskeyTemplateProps } from './template-types.js';
export { usePasskeys, type PasskeyStateRefs, type UsePasskeysOptions } from './use-passkeys.js';
