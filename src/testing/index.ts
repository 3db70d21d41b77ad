export { VirtualAuthenticator, type AuthenticatorSettings } from './virtual-authenticator.js';
