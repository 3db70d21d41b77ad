import { randomBytes } from 'node:crypto';
import {
  Assertion,
  NewCredential,
  tryDecodeField,
  readTransports,
} from '../../../src/core/webauthn/credential.js';
import { newDevice, withResponse } from '../../support/client.js';

const creation = {
  challenge: 'AAAAAAAAAAAAAAAAAAAAAA',
  rp: { id: 'acme.example' },
  user: { id: 'AAAA' },
};
const malformed = expect.objectContaining({ code: 'malformed_credential' });

describe('a credential that no DTO has checked', () => {
  const credential = newDevice().create(creation);
  const withClientData = (text) =>
    withResponse(credential, { clientDataJSON: Buffer.from(text).toString('base64') });

  it.each([
    ['null', null],
    ['a missing response', { ...credential, response: undefined }],
    ['another type', { ...credential, type: 'password' }],
    ['an id that is not the rawId', { ...credential, id: 'AAAA' }],
    ['an empty field', withResponse(credential, { attestationObject: '' })],
    ['a field over its limit', withResponse(credential, { attestationObject: 'A'.repeat(70_000) })],
    [
      'client data whose type is not a string',
      withClientData('{"type":1,"challenge":"","origin":""}'),
    ],
    [
      'client data whose challenge is not a string',
      withClientData('{"type":"","challenge":1,"origin":""}'),
    ],
  ])('is refused as malformed for %s', (_, json) =>
    expect(() => new NewCredential(json)).toThrow(malformed),
  );

  it.each(['authenticatorData', 'signature'])('is no assertion with an empty %s', (field) => {
    const assertion = withResponse(credential, { authenticatorData: 'AQ', signature: 'Ag' });
    expect(new Assertion(assertion).signature).toEqual(Buffer.of(2));
    expect(() => new Assertion(withResponse(assertion, { [field]: '' }))).toThrow(malformed);
  });

  it('may have an id of at most 1,023 bytes', () => {
    expect(
      [1023, 1024].map(
        (length) => typeof tryDecodeField(randomBytes(length).toString('base64'), 'id'),
      ),
    ).toEqual(['object', 'string']);
  });

  it('keeps only well-formed transports, each once, and at most eight', () => {
    expect(readTransports([' USB ', 5, '<b>nfc', 'nfc<b>', 'x'.repeat(25), 'usb'])).toEqual([
      'usb',
    ]);
    expect(readTransports([...'abcdefghij'])).toHaveLength(8);
  });
});
