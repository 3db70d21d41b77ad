import { Connection } from '../../../src/client/connection.js';

// React Native's `Request` keeps an address as it was written, where a browser's would tidy it up.
describe("the test for the app's own server, on addresses as they are written", () => {
  const server = new Connection({ baseUrl: 'https://acme.example/api/passkeys' });

  it.each([
    'https://acme.example',
    'HTTPS://Acme.Example/vault',
    'https://acme.example?next=@other.example',
  ])('accepts %s', (url) => expect(server.isForOwnServer({ url })).toBe(true));

  it.each([
    'http://acme.example/',
    'https://acme.example:8443/',
    'https://acme.example.other.example/',
    'https://acme.example@other.example/',
    'https://acme.example\\@other.example/',
    'https://other.example/https://acme.example/',
    'https://other.example#https://acme.example',
    '//other.example/',
  ])('refuses %s', (url) => expect(server.isForOwnServer({ url })).toBe(false));
});
