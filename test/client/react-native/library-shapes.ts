import { VirtualAuthenticator } from 'nestjs-passkey/testing';

// These stand in for react-native-passkeys 0.4.2. The signatures are real. The fields, and which of them are
// null, follow the library's ios/PasskeyDelegate.swift and android/…/PasskeyOptions.kt.

const IOS_TRANSPORTS = ['ble', 'hybrid', 'nfc', 'usb', 'internal', 'smart-card'];

/** Stands in for a device's PRF: the bytes of the input, reversed. */
const prfOutput = (input) => Buffer.from(input, 'base64url').reverse().toString('base64url');

const prfResults = ({ extensions }) =>
  extensions?.prf?.eval ? { first: prfOutput(extensions.prf.eval.first), second: null } : null;

/** The library's JavaScript adds this function to a new credential. */
const withGetPublicKey = (credential) => ({
  ...credential,
  response: { ...credential.response, getPublicKey: () => credential.response.publicKey },
});

function assertKnownTransports(descriptors = []) {
  for (const transport of descriptors.flatMap(({ transports }) => transports ?? []))
    if (!IOS_TRANSPORTS.includes(transport)) throw new Error(`'${transport}' is not in the enum`);
}

export function ios(settings, { isSecurityKey = false } = {}) {
  const device = new VirtualAuthenticator(settings);
  const shape = ({ id, rawId, type }, response, results) => ({
    id,
    rawId,
    type,
    response,
    authenticatorAttachment: null,
    clientExtensionResults: isSecurityKey ? null : results,
  });
  return {
    device,
    async create(options) {
      assertKnownTransports(options.excludeCredentials);
      const made = device.create(options);
      const { clientDataJSON, attestationObject } = made.response;
      const unset = {
        authenticatorData: null,
        transports: null,
        publicKeyAlgorithm: null,
        publicKey: null,
      };
      return withGetPublicKey(
        shape(
          made,
          { clientDataJSON, attestationObject, ...unset },
          {
            largeBlob: { supported: null, blob: null, written: null },
            prf: options.extensions?.prf ? { enabled: true, results: prfResults(options) } : null,
          },
        ),
      );
    },
    async get(options) {
      assertKnownTransports(options.allowCredentials);
      const signed = device.get(options);
      const results = prfResults(options);
      return shape(
        signed,
        { ...signed.response, attestationObject: null },
        {
          largeBlob: { supported: null, blob: null, written: null },
          prf: results && { enabled: null, results },
        },
      );
    },
  };
}

export function android(settings) {
  const device = new VirtualAuthenticator(settings);
  return {
    device,
    create: async (options) =>
      withGetPublicKey({
        ...device.create(options),
        authenticatorAttachment: 'platform',
        clientExtensionResults: { prf: null, credProps: { rk: true } },
      }),
    async get(options) {
      const signed = device.get(options);
      const results = prfResults(options);
      return {
        ...signed,
        rawId: null,
        authenticatorAttachment: 'platform',
        response: { ...signed.response, attestationObject: null },
        clientExtensionResults: results && { prf: { enabled: null, results }, credProps: null },
      };
    },
  };
}
