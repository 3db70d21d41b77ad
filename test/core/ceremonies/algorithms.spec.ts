import { createPublicKey, randomBytes } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { BitString, ObjectIdentifier, Sequence } from 'asn1js';
import { Passkey, PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { decodePayload, encodePayload } from '../../../src/core/ceremonies/challenge-payload.js';
import { toPem } from '../../../src/core/crypto/pem.js';
import { resolveSettings } from '../../support/settings.js';
import { BASE_OPTIONS, SECRET, useApp, withApp } from '../../support/app.js';
import { bodyOf, forge, newDevice, withResponse } from '../../support/client.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { describeWhereMlDsa, HAS_ML_DSA, ML_DSA } from '../../support/ml-dsa.js';
import { User } from '../../support/user.entity.js';

const LISTED = [-50, -49, -48, -53, -7];
const AVAILABLE = [{ name: 'Ed448', id: -53 }, ...(HAS_ML_DSA ? ML_DSA : [])];

async function offeredBy(app) {
  const { jwt } = await app.signUp();
  const options = bodyOf(await app.post('register/options', {}, { token: jwt }));
  return options.pubKeyCredParams.map(({ alg }) => alg);
}

describeOnEachStorage('Ed448 and ML-DSA', (engine) => {
  const options = { algorithms: LISTED, encryption: { keys: [SECRET] } };
  const app = useApp({ engine, users: User, options });

  it('are offered in the listed order, as far as Node has them', async () =>
    expect(await offeredBy(app)).toEqual(HAS_ML_DSA ? LISTED : [-53, -7]));

  it.each(AVAILABLE)('register and sign in with $name', async ({ name, id }) => {
    const person = await app.enrol({ algorithm: name });
    expect((await app.stored(person.passkey)).algorithm).toBe(id);
    const forged = forge(await app.options(), person.passkey.credential_id, { algorithm: name });
    await app.refuses(() => app.post('login', forged), 401, 'invalid_signature');
    expect(bodyOf(await app.post('login', await app.sign(person))).user.id).toBe(person.id);
  });

  it.each(AVAILABLE)('are imported as a PEM key of $name, and sign in', async ({ name, id }) => {
    const person = await app.signUp();
    let publicKey;
    const attest = ({ privateKey }) => {
      publicKey = createPublicKey(privateKey).export({ type: 'spki', format: 'pem' });
      return { format: 'none', statement: new Map() };
    };
    const { id: credentialId } = await app.create(person, { algorithm: name, attest });
    const fields = { credentialId, publicKey, adoptUserHandle: true };
    expect((await app.nest.get(PasskeyService).import(person, fields)).algorithm).toBe(id);
    expect(bodyOf(await app.post('login', await app.sign(person))).user.id).toBe(person.id);
  });
});

it('neither offers nor accepts Ed448 or ML-DSA by default', () =>
  withApp({ engine: SQLITE, users: User }, async (app) => {
    expect(await offeredBy(app)).toEqual([-7, -257, -8]);
    const person = await app.signUp();
    for (const { name } of AVAILABLE) {
      const created = await app.create(person, { algorithm: name });
      const register = () => app.post('register', created, { token: person.jwt });
      await app.refuses(register, 400, 'unsupported_algorithm');
    }
  }));

it('gives each algorithm the same bit of a challenge as version 0.1.0 did, on every Node', () => {
  const released = [-7, -257, -8, -35, -36, -258, -259, -37, -38, -39, -65535];
  for (const [bit, id] of [...released, -53, -48, -49, -50].entries()) {
    const payload = { purpose: 'registration', issuedAt: 1, expiresAt: 2, algorithms: [id] };
    const bytes = encodePayload(payload);
    expect([bytes.readUInt32BE(14), decodePayload(bytes).algorithms]).toEqual([2 ** bit, [id]]);
  }
});

describeWhereMlDsa('is missing', 'ML-DSA that Node lacks', () => {
  const app = useApp({ engine: SQLITE, users: User, options: { algorithms: LISTED } });
  const CAUSE = 'Node lacks ML-DSA';

  it('cannot be the only algorithm, at start-up or in a call', async () => {
    const { relyingParty, secret } = BASE_OPTIONS;
    const algorithms = [-48, -50];
    expect(() => resolveSettings({ relyingParty, secret, algorithms })).toThrow(CAUSE);
    await expect(
      app.nest.get(PasskeyCeremonies).startRegistration(await app.signUp(), { algorithms }),
    ).rejects.toThrow(CAUSE);
  });

  describe.each(ML_DSA.map((size, index) => ({ ...size, oid: 17 + index })))('$name', (size) => {
    const key = new Uint8Array(randomBytes(size.keyBytes));
    const cose = isoCBOR.encode(new Map().set(1, 7).set(3, size.id).set(-1, key));

    it('is refused at registration', async () => {
      const person = await app.signUp();
      const created = await app.create(person);
      const object = isoCBOR.decodeFirst(
        new Uint8Array(Buffer.from(created.response.attestationObject, 'base64url')),
      );
      // The key follows 55 bytes of fixed fields and the 32 bytes of the id.
      object.set('authData', Uint8Array.of(...object.get('authData').subarray(0, 87), ...cose));
      const attestationObject = Buffer.from(isoCBOR.encode(object)).toString('base64url');
      const register = () =>
        app.post('register', withResponse(created, { attestationObject }), { token: person.jwt });
      const { body } = await app.refuses(register, 400, 'unsupported_algorithm');
      expect(body.message).toContain(CAUSE);
    });

    it('is refused at an import, as COSE and as PEM', async () => {
      const oid = new ObjectIdentifier({ value: `2.16.840.1.101.3.4.3.${size.oid}` });
      const value = [new Sequence({ value: [oid] }), new BitString({ valueHex: key })];
      const pem = toPem('PUBLIC KEY', new Uint8Array(new Sequence({ value }).toBER()));
      const [person, before] = [await app.signUp(), await app.rows()];
      for (const publicKey of [cose, pem]) {
        const fields = { credentialId: randomBytes(16), publicKey, userHandle: 'AAAA' };
        await expect(app.nest.get(PasskeyService).import(person, fields)).rejects.toMatchObject({
          code: 'unsupported_algorithm',
          message: expect.stringContaining(CAUSE),
        });
      }
      expect(await app.rows()).toEqual(before);
    });

    it('is refused at a login with a passkey that a newer Node stored', async () => {
      const person = await app.enrol();
      const publicKey = Buffer.from(cose).toString('base64url');
      await app.dataSource.getRepository(Passkey).update(person.passkey.id, { publicKey });
      const assertion = await app.sign(person);
      await app.refuses(() => app.post('login', assertion), 400, 'unsupported_algorithm');
    });

    it('makes the virtual authenticator say why it has no such key', async () => {
      const device = newDevice({ algorithm: size.name });
      await expect(app.create({ ...(await app.signUp()), device })).rejects.toThrow(CAUSE);
    });
  });
});
