import { createPublicKey, randomBytes } from 'node:crypto';
import { PasskeyService, WebAuthnService } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice, ORIGIN, using } from '../../support/client.js';
import { describeOnEachStorage } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

/** A credential that another system registered, with its key in both forms. */
async function madeElsewhere(algorithm) {
  const [device, userHandle, challenge] = [
    newDevice(),
    randomBytes(8).toString('base64url'),
    'AAAA',
  ];
  let pem;
  const attest = ({ privateKey }) => {
    pem = createPublicKey(privateKey).export({ type: 'spki', format: 'pem' });
    return { format: 'none', statement: new Map() };
  };
  const credential = device.create(
    { challenge, rp: { id: 'acme.example' }, user: { id: userHandle } },
    { algorithm, attest },
  );
  const { credentialId, publicKey } = await new WebAuthnService().verifyRegistration(credential, {
    challenge,
    rpId: 'acme.example',
    origins: [ORIGIN],
  });
  return { device, pem, fields: { credentialId, publicKey, userHandle } };
}

describeOnEachStorage('PasskeyService', (engine) => {
  const app = useApp({ engine, users: User, options: { stepUpToManage: false } });
  let service, person, passkeys;
  beforeEach(async () => {
    service = app.nest.get(PasskeyService);
    person = await app.signUp();
    passkeys = [await app.register(person), await app.register(person), await app.register(person)];
  });
  const states = async () =>
    (await service.list(person.id)).map(({ id, enabled }) => [id, enabled]);

  it('renames, disables, enables and removes, by entity or by id', async () => {
    const [first, second, third] = passkeys;
    expect((await service.rename(person, first, ' Work ')).label).toBe('Work');
    await service.disable(String(person.id), String(first.id));
    await service.disable(person, second.id);
    await service.enable(BigInt(person.id), second);
    await service.remove(person, third);
    expect(await states()).toEqual([
      [first.id, false],
      [second.id, true],
    ]);
    expect((await service.list(person))[0]).toMatchObject({ label: 'Work', publicKey: undefined });
  });

  it("touches no other user's passkey, and takes no missing id for everyone", async () => {
    const [other, before] = [await app.signUp(), await app.rows()];
    for (const method of ['rename', 'enable', 'disable', 'remove']) {
      await expect(service[method](other, passkeys[0], 'Mine')).rejects.toMatchObject({
        code: 'passkey_not_found',
      });
    }
    expect([await service.disableAll(other), await service.removeAll(other)]).toEqual([0, 0]);
    for (const nobody of [undefined, null, '', {}, NaN])
      await expect(service.removeAll(nobody)).rejects.toThrow('needs a saved user');
    expect(await app.rows()).toEqual(before);
  });

  it('disables and removes all but the exceptions', async () => {
    const [first, second, third] = passkeys;
    expect(await service.disableAll(person, { except: [second] })).toBe(2);
    expect(await states()).toEqual([
      [first.id, false],
      [second.id, true],
      [third.id, false],
    ]);
    expect(await service.removeAll(person, { except: [third.id] })).toBe(2);
    expect(await states()).toEqual([[third.id, false]]);
  });

  it("revokes one user's tokens and proofs, and keeps the passkeys", async () => {
    const [token, proof] = [await app.login(person, using(passkeys[0])), await app.prove(person)];
    const other = await app.login(await app.enrol());
    await service.revokeSessions(person);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expectRefusal(await app.get('/me', { token: person.jwt, proof }), 403, 'passkey_required');
    for (const live of [other, await app.login(person)])
      bodyOf(await app.get('/me', { token: live }));
  });

  describe.each(['ES256', 'RS256', 'EdDSA'])('imports an %s credential', (algorithm) => {
    it.each([
      ['COSE bytes', ({ fields }) => fields.publicKey],
      ['COSE in base64', ({ fields }) => Buffer.from(fields.publicKey).toString('base64')],
      ['PEM', ({ pem }) => pem],
      ['PEM on one line', ({ pem }) => `\uFEFF ${pem.replaceAll('\n', '\\n')}`],
    ])('from %s, which then signs in under its old user handle', async (_, keyOf) => {
      const made = await madeElsewhere(algorithm);
      await service.import(person, { ...made.fields, publicKey: keyOf(made) });
      expect(bodyOf(await app.post('login', await app.sign(made))).user.id).toBe(person.id);
    });
  });

  it('keeps what is known of an imported credential', async () => {
    const [made, owner] = [await madeElsewhere('ES256'), await app.signUp()];
    const known = {
      counter: 41,
      label: 'Old key',
      transports: ['usb'],
      metadata: { from: 'Laravel' },
      createdAt: new Date('2020-01-02Z'),
    };
    expect(
      await app.stored(await service.import(owner, { ...made.fields, ...known })),
    ).toMatchObject({ ...known, userHandle: made.fields.userHandle, uvInitialized: false });
    expectRefusal(
      await app.post('login', await app.sign(made, { counter: 41 })),
      401,
      'counter_regressed',
    );
  });

  it('imports a U2F credential, which has no user handle', async () => {
    const made = await madeElsewhere('ES256');
    await service.import(person, { ...made.fields, userHandle: null });
    bodyOf(
      await app.post('login', await app.sign(made, { userHandle: null }, { email: person.email })),
    );
  });

  it('refuses an import that could not work, and stores nothing', async () => {
    const [{ fields, pem }, before] = [await madeElsewhere('ES256'), await app.rows()];
    for (const [change, message] of [
      [{ userHandle: undefined }, 'credential.userHandle must be'],
      [{ credentialId: '' }, 'credential.credentialId must be'],
      [{ counter: -1 }, 'credential.counter must be'],
      [{ publicKey: 'AAAA' }, 'not a CBOR map'],
      [{ publicKey: '-----BEGIN PUBLIC KEY-----' }, 'not a PEM key'],
      [{ publicKey: pem, algorithm: -257 }, 'No accepted algorithm'],
      [{ credentialId: passkeys[0].credential_id }, 'already registered'],
    ])
      await expect(service.import(person, { ...fields, ...change })).rejects.toThrow(message);
    expect(await app.rows()).toEqual(before);
  });
});
