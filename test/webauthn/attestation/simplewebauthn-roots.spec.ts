import { SettingsService } from '@simplewebauthn/server';
import { withRoots } from '../../../src/webauthn/attestation/simplewebauthn-roots.js';

it("hides SimpleWebAuthn's root certificates until a call ends, even if a parallel call ends first", async () => {
  const roots = () => SettingsService.getRootCertificates({ identifier: 'apple' });
  const quick = withRoots([], async () => roots());
  const slow = withRoots([], () => quick.then(() => new Promise(setImmediate)).then(roots));
  expect([await quick, await slow, roots().length]).toEqual([[], [], 1]);
});
