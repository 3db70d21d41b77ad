import { passkeys } from './api.js';

// The element signs the user in. With this client, the account view then finds the token.
document.querySelector('passkey-enroll, passkey-confirm-email').client = passkeys;
