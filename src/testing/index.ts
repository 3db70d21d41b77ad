export {
  signInWithPasskey,
  verifyWithPasskey,
  type VerifiedUser,
  type VerifiedUserOptions,
} from './verified-user.js';
export { VirtualAuthenticator, type AuthenticatorSettings } from './virtual-authenticator.js';
export {
  storageContractTests,
  type StorageContractOptions,
  type StorageContractTest,
} from './storage-contract/storage-contract-tests.js';
