// `npm run fixtures` runs this, to write the folder of the version in package.json.
import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { PasskeyService } from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import { newKeyPair } from '../../src/core/webauthn/key-pair.js';
import { certify, packed } from '../support/certificates.js';
import { bodyOf, cookiesOf } from '../support/client.js';
import { setClock } from '../support/clock.js';
import { createDatabase, describeOnAllPairs } from '../support/databases.js';
import { IPhone } from '../support/iphone.js';
import { dump, fixturePath } from './dumps.js';
import { withFullApp } from './full-app.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const ENCRYPTION_KEY = 'an encryption key of thirty-two characters';
const jwkOf = (key) => key.export({ format: 'jwk' });
const noAttestation = () => ({ format: 'none', statement: new Map() });

/** A user with one passkey, which has counted to 2 by a login and a verification. */
async function personWithSessions(app, name, { attest = noAttestation, ...settings } = {}) {
  let testKey;
  const keepKey = (signed) => ((testKey = jwkOf(signed.privateKey)), attest(signed));
  const person = await app.signUp({ name, email: `${name.toLowerCase()}@acme.example` });
  const credential = await app.create(person, { ...settings, attest: keepKey });
  bodyOf(await app.post('register', { ...credential, label: 'Clé 🔑' }, { token: person.jwt }));
  const used = await app.sign(person, { counter: 1 });
  const { token } = bodyOf(await app.post('login', used, { 'user-agent': 'Browser/1.0' }));
  const proof = await app.prove(person, { counter: 2 });
  const passkeys = bodyOf(await app.get('', { token }));
  return { id: person.id, email: person.email, testKey, used, token, proof, passkeys };
}

/** What every release since 0.1.0 can store, apart from the encrypted passkey. */
async function storeBasics(app, authority) {
  const plain = await personWithSessions(app, 'Plain', {
    aaguid: 'bada5566-a7aa-401f-bd96-45619a55120d',
  });
  await app.nest
    .get(AutofillService)
    .saveProfile(plain.id, { address: '1 Rue de la Clé\nExampleton', phone: '555 0100' });
  const phone = new IPhone(authority);
  const { challenge } = bodyOf(await app.post('/api/app-attest/challenge'));
  expect(
    (await app.post('/api/app-attest/keys', await phone.attest(challenge))).status,
  ).toBeLessThan(300);
  return {
    people: [plain],
    suggestions: bodyOf(await app.get('/api/autofill/suggestions', { token: plain.token })),
    enrollment: await app.nest.get(PasskeyService).createEnrollment(plain.id),
    phone: { keyId: phone.keyId, testKey: jwkOf(phone.keys.privateKey) },
  };
}

async function storeAccounts(app) {
  const signedUp = await app.redeem(await app.signUpToken('signed-up@acme.example'), {
    login: true,
  });
  const { email, id } = signedUp.user;
  const [spentCode, codeOfToken, code] = await app.newCodes(signedUp);
  const voidLink = await app.recoveryToken({ email });
  const { token } = await app.redeem(await app.tokenForCode({ email }, spentCode), { login: true });
  return {
    email,
    token,
    endedToken: signedUp.token,
    sessions: bodyOf(await app.get('sessions', { token })),
    spentCode,
    code,
    voidLink,
    recoveryLink: await app.recoveryToken({ email }),
    recoveryTokenOfCode: await app.tokenForCode({ email }, codeOfToken),
    enrollmentWithLogin: await app.nest.get(PasskeyService).createEnrollment(id, { login: true }),
    signUpLink: await app.signUpToken('not-yet@acme.example', 'Not Yet'),
  };
}

async function storeUnusualPasskeys(app) {
  const { publicKey, privateKey } = newKeyPair();
  const [owner, credentialId] = [await app.signUp(), randomBytes(16).toString('base64url')];
  await app.nest.get(PasskeyService).import(owner.id, {
    credentialId,
    publicKey: publicKey.export({ type: 'spki', format: 'pem' }),
    adoptUserHandle: true,
    uvInitialized: true,
  });
  return {
    imported: { id: owner.id, credentialId, testKey: jwkOf(privateKey) },
    ed448: await personWithSessions(app, 'Edwards', { algorithm: 'Ed448' }),
    // It could be synced when it was registered, and has said otherwise since.
    synced: await personWithSessions(app, 'Synced', { backupEligible: true }),
    untrusted: await personWithSessions(app, 'Untrusted', {
      attest: packed(await certify(await certify(undefined, { ca: true }))),
    }),
  };
}

/** Challenges that nobody has answered yet, and a confirmation that nobody has used. */
async function storeUnfinished(app) {
  const person = await app.enrol();
  const refusal = await app.post('/scores/reset', {}, { token: person.jwt });
  const confirmation = await app.answer(refusal, person);
  const newcomer = await app.signUp();
  return {
    id: person.id,
    confirmation,
    assertion: await app.sign(person),
    newcomerId: newcomer.id,
    credential: await app.create(newcomer),
  };
}

async function storeCookies(app) {
  const { user, admin } = await app.enrolledTwins();
  const verified = await app.post('verify', { ...(await app.sign(user)), remember: true });
  const [proof, device] = cookiesOf(verified).split('; ');
  return {
    id: user.id,
    proof,
    device,
    token: cookiesOf(await app.post('login', await app.sign(user))),
    admin: cookiesOf(await app.admins.post('login', await app.admins.sign(admin))),
  };
}

describeOnAllPairs(`version ${version}`, (engine) => {
  it('stores its fixtures, unless they are there', async () => {
    const at = new Date().toISOString();
    setClock(at);
    const [database, root] = [await createDatabase(engine), await certify(undefined, { ca: true })];
    const attestation = { conveyance: 'direct', trustAnchors: [root.pem] };
    const run = (options, work, isEmpty = false) =>
      withFullApp(
        { engine, database: { ...database, isEmpty }, options, appleRoot: root.pem },
        work,
      );
    try {
      // The cookies come first, so that the user and the admin both get the id 1.
      const cookies = await run({ cookie: true }, storeCookies, true);
      const basics = await run({}, (app) => storeBasics(app, root));
      const held = { at, encryptionKey: ENCRYPTION_KEY, cookies, ...basics };
      await run({ attestation, encryption: { keys: [ENCRYPTION_KEY] } }, async (app) => {
        held.people.push(
          await personWithSessions(app, 'Encrypted', { attest: packed(await certify(root)) }),
        );
      });
      await run({ attestation, algorithms: [-7, -53] }, async (app) => {
        held.account = await storeAccounts(app);
        held.unusual = await storeUnusualPasskeys(app);
        held.unfinished = await storeUnfinished(app);
      });

      const path = fixturePath(version, engine, engine.isSql);
      mkdirSync(`test/fixtures/${version}`, { recursive: true });
      writeFileSync(`${path}.sql`, dump(database), { flag: 'wx' });
      writeFileSync(`${path}.json`, `${JSON.stringify(held, null, 2)}\n`, { flag: 'wx' });
    } finally {
      await database.drop();
    }
  });
});
