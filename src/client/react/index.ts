export type { AutofillChoices, PasskeyActions, PasskeyState } from '../bindings/types.js';
export type { PasskeyJsxProps } from './jsx.js';
export { PasskeyElements } from './passkey-elements.js';
export { usePasskeys, type UsePasskeysOptions } from './use-passkeys.js';
