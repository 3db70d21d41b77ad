import { Readable } from 'node:stream';
import { requestDigest } from '../../../src/nest/guard/request-digest.js';

describe('the digest that binds a confirmation to its request', () => {
  const digestOf = (fields) =>
    requestDigest('1', { method: 'POST', url: '/', headers: {}, ...fields });
  const sent = { 'content-length': '2' };

  it.each([
    [
      'a multipart body, even if it was parsed',
      { headers: { 'content-type': 'Multipart/form-data; boundary=x' }, body: {} },
    ],
    ['a body that was read, but not parsed', { headers: sent }],
    ['a body that a parser skipped', { headers: sent, body: {}, readableDidRead: false }],
    [
      'a body that a parser skipped on Fastify',
      { headers: sent, body: {}, raw: { readableDidRead: false } },
    ],
    ['a Map', { body: new Map() }],
    ['a stream', { body: Readable.from([]) }],
    ['objects nested 70 deep', { body: JSON.parse(`${'{"a":'.repeat(70)}1${'}'.repeat(70)}`) }],
  ])('refuses %s', (_, request) =>
    expect(() => digestOf(request)).toThrow(expect.objectContaining({ code: 'validation_failed' })),
  );

  it('differs for different bytes, dates and original URLs, and for a list and an object', () => {
    const bodies = [Buffer.of(1), Buffer.of(2), new Date(1), new Date(2), [1], { 0: 1 }].map(
      (body) => ({ body }),
    );
    const requests = [...bodies, { originalUrl: '/a' }, { originalUrl: '/b' }];
    expect(new Set(requests.map(digestOf)).size).toBe(requests.length);
  });
});
