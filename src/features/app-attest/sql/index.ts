export * from '../public-names.js';
export { AppAttestModule } from './app-attest.module.js';
