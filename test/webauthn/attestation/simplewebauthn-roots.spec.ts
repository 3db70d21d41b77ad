import { SettingsService } from '@simplewebauthn/server';
import { withRoots } from '../../../src/webauthn/attestation/simplewebauthn-roots.js';

it("hides the library's roots from one call until it ends, though another ends first", async () => {
  const roots = () => SettingsService.getRootCertificates({ identifier: 'apple' });
  const quick = withRoots([], async () => roots());
  const slow = withRoots([], () => quick.then(() => new Promise(setImmediate)).then(roots));
  expect([await quick, await slow, roots().length]).toEqual([[], [], 1]);
});
