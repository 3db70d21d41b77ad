// The public names of `nestjs-passkey/import`. Each function turns one row of another library's table into an
// entry for `PasskeyService.importAll`.

export { fromAsbiin } from './asbiin.js';
export { fromAuthJs } from './auth-js.js';
export { fromBetterAuth } from './better-auth.js';
export { fromLaragear, type LaragearOptions } from './laragear.js';
export type { LaravelOptions } from './laravel-owner.js';
export { fromLaravelPasskeyApi } from './laravel-passkey-api.js';
export { fromLaravelPasskeys, fromSpatie } from './webauthn-lib.js';
export type { ImportEntry } from '../../core/passkeys/importing/bulk-import.types.js';
