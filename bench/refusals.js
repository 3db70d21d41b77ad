import { assertionOf, passkeyOf } from './passkeys.js';

const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const encoded = (bytes) => Buffer.from(bytes).toString('base64url');

/** How long hostile logins take to be refused, one at a time. */
export async function measureRefusals(server) {
  const { challenge } = (await server.call('/api/passkeys/verify/options', {})).body;
  const assertion = assertionOf(passkeyOf(1), challenge);
  const withField = (fields) =>
    JSON.stringify({ ...assertion, response: { ...assertion.response, ...fields } });
  // With the flag that says extensions follow, which are CBOR.
  const header = Buffer.from(assertion.response.authenticatorData, 'base64url').fill(0x85, 32, 33);
  const withExtensions = (hex) =>
    withField({ authenticatorData: encoded([...header, ...Buffer.from(hex, 'hex')]) });

  const bodies = {
    'JSON of 1 MB': JSON.stringify({ id: 'A'.repeat(1e6) }),
    'JSON, 40,000 deep': `{"id":${nested(40_000)}}`,
    'client data, 4,000 deep': withField({ clientDataJSON: encoded(nested(4000)) }),
    'CBOR, 16,000 deep': withExtensions('81'.repeat(16_000)),
    'CBOR that claims 2^32 items': withExtensions('9affffffff'),
    'CBOR of 16,000 items': withExtensions(`993e80${'00'.repeat(16_000)}`),
    'a signature, 4,000 deep': withField({
      signature: encoded(Buffer.from('3080'.repeat(4000), 'hex')),
    }),
  };
  const rows = {};
  for (const [name, body] of Object.entries(bodies)) {
    const times = [];
    for (let sent = 0; sent < 51; sent++) {
      const began = performance.now();
      rows[name] = { status: await server.statusOf('/api/passkeys/login', body) };
      times.push(performance.now() - began);
    }
    rows[name]['median ms'] = Number(times.sort((a, b) => a - b)[25].toFixed(1));
  }
  console.table(rows);
}
