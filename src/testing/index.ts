export {
  signInWithPasskey,
  verifyWithPasskey,
  type VerifiedUser,
  type VerifiedUserOptions,
} from './verified-user.js';
export { VirtualAuthenticator, type AuthenticatorSettings } from './virtual-authenticator.js';
