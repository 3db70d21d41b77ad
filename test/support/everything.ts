import { AppAttestModule, appAttestEntities, appAttestMigrations } from 'nestjs-passkey/app-attest';
import { AutofillModule, autofillEntities, autofillMigrations } from 'nestjs-passkey/autofill';
import { passkeyEntities, passkeyMigrations } from 'nestjs-passkey';
import { AppAttestModule as SqlAppAttestModule } from 'nestjs-passkey/sql/app-attest';
import { AutofillModule as SqlAutofillModule } from 'nestjs-passkey/sql/autofill';
import { APP_ID } from './iphone.js';

export const AUTOFILL_KEY = 'an autofill key of thirty-two characters';
export const ALL_ENTITIES = [...passkeyEntities, ...autofillEntities, ...appAttestEntities];
export const ALL_MIGRATIONS = [...passkeyMigrations, ...autofillMigrations, ...appAttestMigrations];

/** The classes of the optional modules for an engine's storage. */
export function modulesFor(engine?) {
  return engine?.isSql
    ? { AutofillModule: SqlAutofillModule, AppAttestModule: SqlAppAttestModule }
    : { AutofillModule, AppAttestModule };
}

/** Both optional modules, with `shape` for what they have in common. */
export function optionalModules(shape?, dangerouslyTrustRoot?, engine?) {
  const { AutofillModule, AppAttestModule } = modulesFor(engine);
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
