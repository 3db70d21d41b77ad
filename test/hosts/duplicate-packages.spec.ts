import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execFileSync } from 'node:child_process';
import { certify, packed } from '../support/certificates.js';
import { bodyOf, expectRefusal, newDevice, ORIGIN, withResponse } from '../support/client.js';
import { startExample } from '../support/example.js';

const expected = { challenge: 'AAAAAAAAAAAAAAAAAAAAAA', rpId: 'acme.example', origins: [ORIGIN] };
const creation = { challenge: expected.challenge, rp: { id: expected.rpId }, user: { id: 'AAAA' } };
const folders = [];

afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** The built package and example, in a tree where `name` has its own @peculiar/asn1-schema. */
function installWithSecondCopyUnder(name) {
  mkdirSync('build', { recursive: true });
  const folder = mkdtempSync('build/duplicates-');
  folders.push(folder);
  const copy = (from, to = from) => cpSync(from, join(folder, to), { recursive: true });
  for (const path of ['package.json', 'dist/esm', 'example/dist']) copy(path);
  for (const path of ['@peculiar', '@simplewebauthn/server']) copy(`node_modules/${path}`);
  const schema = 'node_modules/@peculiar/asn1-schema';
  copy(schema, `node_modules/${name}/${schema}`);
  return folder;
}

describe('with two copies of @peculiar/asn1-schema', () => {
  it('logins work, since their signatures are checked without it', async () => {
    const folder = installWithSecondCopyUnder('@peculiar/asn1-ecc');
    const example = await startExample({}, { main: join(folder, 'example/dist/main.js') });
    try {
      const enrol = async (algorithm) => {
        const email = `${algorithm}@acme.example`;
        const account = { name: 'User', email, password: 'a long password' };
        const { token } = bodyOf(await example.post('/auth/signup', account));
        const person = { jwt: token, device: newDevice({ origin: example.url, algorithm }) };
        await example.register(person);
        return person;
      };
      for (const algorithm of ['ES256', 'EdDSA']) {
        const person = await enrol(algorithm);
        await example.login(person);
        const forged = withResponse(await example.sign(person), { signature: 'AAAA' });
        expectRefusal(await example.post('login', forged), 401, 'invalid_signature');
      }
    } finally {
      await example.stop();
    }
  });

  async function attestWithSecondCopyUnder(name) {
    const entry = pathToFileURL(join(installWithSecondCopyUnder(name), 'dist/esm/index.js'));
    const leaf = await certify(await certify(undefined, { ca: true }));
    const given = [
      newDevice().create(creation, { attest: packed(leaf) }),
      { ...expected, attestation: { conveyance: 'direct' } },
    ];
    const script = `const { WebAuthnService } = await import('${entry}');
      const result = await new WebAuthnService().verifyRegistration(...${JSON.stringify(given)})
        .catch(({ code = null, message }) => ({ code, message }));
      console.log(JSON.stringify(result));`;
    return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script]));
  }

  it('a sound attestation verifies, with the second copy under @peculiar/asn1-ecc', async () => {
    const { attestation } = await attestWithSecondCopyUnder('@peculiar/asn1-ecc');
    expect(attestation.format).toBe('packed');
  });

  it.each(['@peculiar/x509', '@simplewebauthn/server'])(
    'a sound attestation is not blamed on the client, with the second copy under %s',
    async (name) =>
      expect(await attestWithSecondCopyUnder(name)).toEqual({
        code: null,
        message: expect.stringContaining('two copies of @peculiar/asn1-schema'),
      }),
  );
});
