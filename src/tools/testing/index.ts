export { addAuthenticator } from './add-authenticator.js';
export { TestPasskey, type TestPasskeyOptions } from './test-passkey.js';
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
