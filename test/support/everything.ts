import { AppAttestModule, appAttestEntities, appAttestMigrations } from 'nestjs-passkey/app-attest';
import { AutofillModule, autofillEntities, autofillMigrations } from 'nestjs-passkey/autofill';
import { passkeyEntities, passkeyMigrations } from 'nestjs-passkey';
import { APP_ID } from './iphone.js';

export const AUTOFILL_KEY = 'an autofill key of thirty-two characters';
export const ALL_ENTITIES = [...passkeyEntities, ...autofillEntities, ...appAttestEntities];
export const ALL_MIGRATIONS = [...passkeyMigrations, ...autofillMigrations, ...appAttestMigrations];

/** Both optional modules, with `shape` for what they have in common. */
export function optionalModules(shape?, dangerouslyTrustRoot?) {
  return [
    AutofillModule.forRoot({ keys: [AUTOFILL_KEY], ...shape }),
    AppAttestModule.forRoot({
      appId: APP_ID,
      environment: 'production',
      dangerouslyTrustRoot,
      ...shape,
    }),
  ];
}
