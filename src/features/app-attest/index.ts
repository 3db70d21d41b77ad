export { AppAttestModule } from './app-attest.module.js';
export * from './public-names.js';
export { appAttestEntities, appAttestMigrations } from './typeorm/schema.js';
