import {
  authenticationExtensions,
  registrationExtensions,
} from '../../../src/core/ceremonies/option-fields.js';
import { resolveRegistrationChoices } from '../../../src/core/options/ceremony-options.js';
import { resolveSettings } from '../../support/settings.js';

const settingsWith = (options) =>
  resolveSettings({
    relyingParty: { origins: ['https://acme.example'] },
    secret: '3f9a1c77e02b4d58a6c1f0e9b7d24c85'.repeat(2),
    ...options,
  });

describe('the option extensions', () => {
  it('gives each ceremony only the inputs that it allows, also after a call has read them again', () => {
    const settings = settingsWith({
      extensions: {
        credProps: true,
        prf: {},
        largeBlob: { support: 'required', read: true },
        minPinLength: true,
        other: { registration: { a: [Uint8Array.of(251, 255)] }, authentication: { b: { c: 1 } } },
      },
    });
    const { extensions } = resolveRegistrationChoices(settings, {});
    expect(registrationExtensions(extensions).extensions).toEqual({
      credProps: true,
      prf: {},
      largeBlob: { support: 'required' },
      minPinLength: true,
      a: ['-_8'],
    });
    expect(authenticationExtensions(extensions).extensions).toEqual({
      largeBlob: { read: true },
      b: { c: 1 },
    });
  });

  it('asks for no protection policy in a conditional registration, which cannot verify the user', () => {
    const { extensions } = settingsWith({
      userVerification: 'required',
      extensions: {
        credentialProtectionPolicy: 'userVerificationRequired',
        enforceCredentialProtectionPolicy: true,
      },
    });
    expect(registrationExtensions(extensions, true)).toBeUndefined();
  });

  it('adds no field to the options if it asks for nothing', () => {
    const { extensions } = settingsWith({
      extensions: { credProps: false, largeBlob: { read: false } },
    });
    expect(registrationExtensions(extensions)).toBeUndefined();
    expect(authenticationExtensions(extensions)).toBeUndefined();
  });

  it.each([
    [
      { extensions: { credProtect: 3 } },
      'use one of credProps, prf, largeBlob, credentialProtectionPolicy',
    ],
    [
      { extensions: { other: { registration: { a: new ArrayBuffer(1) } } } },
      'registration.a must be a plain object',
    ],
    [
      { extensions: { other: { authentication: { a: [NaN] } } } },
      'authentication.a[0] must be text',
    ],
    [
      { extensions: { credentialProtectionPolicy: 'userVerificationRequired' } },
      "needs userVerification: 'required'",
    ],
    [
      {
        residentKey: 'discouraged',
        extensions: { credentialProtectionPolicy: 'userVerificationOptional' },
      },
      'is for discoverable passkeys',
    ],
    [{ extensions: { enforceCredentialProtectionPolicy: true } }, 'must be stricter than'],
  ])('refuses %j at start-up and in a call', (choices, message) => {
    expect(() => settingsWith(choices)).toThrow(message);
    expect(() => resolveRegistrationChoices(settingsWith({}), choices)).toThrow(message);
  });
});
