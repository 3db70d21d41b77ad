import { randomBytes } from 'node:crypto';
import { NewCredential, tryDecodeField, readTransports } from '../../src/webauthn/credential.js';
import { newDevice, withResponse } from '../support/client.js';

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
    ['no object', null],
    ['no response', { ...credential, response: undefined }],
    ['another type', { ...credential, type: 'password' }],
    ['an id that is not the rawId', { ...credential, id: 'AAAA' }],
    ['an empty field', withResponse(credential, { attestationObject: '' })],
    ['a field over its limit', withResponse(credential, { attestationObject: 'A'.repeat(70_000) })],
    ['a type that is no text', withClientData('{"type":1,"challenge":"","origin":""}')],
    ['a challenge that is no text', withClientData('{"type":"","challenge":1,"origin":""}')],
  ])('refuses %s', (_, json) => expect(() => new NewCredential(json)).toThrow(malformed));

  it('keeps to its limits, and to tidy transports', () => {
    expect(
      [1023, 1024].map(
        (length) => typeof tryDecodeField(randomBytes(length).toString('base64'), 'id'),
      ),
    ).toEqual(['object', 'string']);
    expect(readTransports([' USB ', 5, '<b>nfc', 'nfc<b>', 'x'.repeat(25), 'usb'])).toEqual([
      'usb',
    ]);
    expect(readTransports([...'abcdefghij'])).toHaveLength(8);
  });
});
