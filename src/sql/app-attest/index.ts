export * from '../../app-attest/public-names.js';
export { AppAttestModule } from './app-attest.module.js';
