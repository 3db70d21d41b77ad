import { PasskeyAccountService, PasskeyService } from 'nestjs-passkey';
import {
  hashOfRecoveryCode,
  newRecoveryCode,
} from '../../../../src/features/recovery/recovery-code.js';
import { useAccountApp } from '../../../support/accounts.js';
import { bodyOf, Client, newDevice } from '../../../support/client.js';
import { describeOnEachStorage } from '../../../support/databases.js';
import { foreignPasskey } from '../../../support/transactions.js';
import { User } from '../../../support/user.entity.js';

describeOnEachStorage('recovery codes', (engine) => {
  const relyingParty = ({ hostname }) => ({ origins: [`https://${hostname}`] });
  const app = useAccountApp({ users: User, engine, options: { signUp: false, relyingParty } });
  const [acme, zeta] = ['acme.example', 'zeta.example'].map(
    (host) => new Client('', undefined, { host }),
  );
  beforeAll(() => void (acme.url = zeta.url = app.url));

  /** Stores a code as version 0.2.0 did, for no site. */
  async function oldCodeOf({ id }) {
    const code = newRecoveryCode();
    const values = `('${hashOfRecoveryCode(code)}', '${id}')`;
    await app.dataSource.query(`INSERT INTO passkey_recovery_codes (id, user_id) VALUES ${values}`);
    return code;
  }
  async function enrolAt(site, { id }) {
    const rpId = site.headers.host;
    const token = await app.nest.get(PasskeyService).createEnrollment(id, { rpId });
    const person = { device: newDevice() };
    await site.register(person, {}, { token });
    return { token: await site.login(person) };
  }
  const newCodeAt = async (site, as) => bodyOf(await site.post('recovery-codes', {}, as)).codes[0];
  const statusesOf = ({ email }, code) =>
    Promise.all(
      [acme, zeta].map(async (site) => (await site.post('recover/code', { email, code })).status),
    );

  it('work, are counted and are replaced only at the site where they were made', async () => {
    const person = await app.signUp();
    const [atAcme, atZeta] = [await enrolAt(acme, person), await enrolAt(zeta, person)];
    const [ofAcme, replaced] = [await newCodeAt(acme, atAcme), await newCodeAt(zeta, atZeta)];
    const countMarks = async () =>
      (await app.rows(['nonces']))[0].filter(
        ({ expires_at }) => Number(expires_at) === Number.MAX_SAFE_INTEGER,
      ).length;
    const marks = await countMarks();
    const ofZeta = await newCodeAt(zeta, atZeta);

    expect(await statusesOf(person, ofAcme)).toEqual([200, 401]);
    expect(await statusesOf(person, ofZeta)).toEqual([401, 200]);
    expect(await statusesOf(person, replaced)).toEqual([401, 401]);
    expect(await countMarks()).toBe(marks);
    expect(bodyOf(await acme.get('recovery-codes', atAcme))).toMatchObject({ remaining: 10 });

    const accounts = app.nest.get(PasskeyAccountService);
    expect(await accounts.countRecoveryCodes(person.id)).toBe(20);
    await accounts.removeRecoveryCodes(person.id);
    expect(await accounts.countRecoveryCodes(person.id)).toBe(0);
  });

  it('of version 0.2.0 work everywhere, until the user makes new ones anywhere', async () => {
    const person = await app.signUp();
    const atZeta = await enrolAt(zeta, person);
    const code = await oldCodeOf(person);
    expect(await statusesOf(person, code)).toEqual([200, 200]);
    await newCodeAt(zeta, atZeta);
    expect(await statusesOf(person, code)).toEqual([401, 401]);
  });

  it.each([
    ['a password adds a first passkey', (person) => acme.register(person)],
    ['a link adds a first passkey', (person) => enrolAt(acme, person)],
    [
      'the app imports a first passkey',
      ({ id }) =>
        app.nest.get(PasskeyService).import(id, { ...foreignPasskey(), rpId: 'acme.example' }),
    ],
    ['the app calls removeAll', ({ id }) => app.nest.get(PasskeyService).removeAll(id)],
  ])('that version 0.2.0 left without a passkey end when %s', async (_, change) => {
    const person = await app.signUp();
    const code = await oldCodeOf(person);
    await change(person);
    expect(await statusesOf(person, code)).toEqual([401, 401]);
  });

  it('stay when one of them adds the first passkey', async () => {
    const person = await app.signUp();
    const [code, other] = [await oldCodeOf(person), await oldCodeOf(person)];
    const answer = await acme.post('recover/code', { email: person.email, code });
    await acme.register(person, {}, { token: bodyOf(answer).enrollment_token });
    expect(await statusesOf(person, other)).toEqual([200, 200]);
  });
});
