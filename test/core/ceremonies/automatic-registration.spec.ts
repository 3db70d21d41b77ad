import { useApp } from '../../support/app.js';
import { bodyOf } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const NO_PROMPT = { userPresent: false, userVerified: false };
const SYNCED = { backupEligible: true, backedUp: true };
const REQUIRED = { user_verification: 'required' };

/** Starts a registration for a new user. `finish` posts what the device then makes. */
async function start(app, body = { mediation: 'conditional' }) {
  const person = await app.signUp();
  const as = { token: person.jwt };
  const options = bodyOf(await app.post('register/options', body, as));
  const finish = (settings) => app.post('register', person.device.create(options, settings), as);
  return { person, options, finish };
}

describe('a passkey that the password manager adds with no prompt', () => {
  const attempts = [];
  class Recorder {
    beforeRegistration = (attempt) => void attempts.push(attempt);
  }
  const app = useApp({ engine: SQLITE, users: User, options: { policies: [Recorder] } });

  it('meets a demand for user verification, whenever it verifies the user', async () => {
    const { person, finish } = await start(app);
    bodyOf(await finish({ ...NO_PROMPT, ...SYNCED }));
    expect(attempts.at(-1).userVerified).toBe(true);
    bodyOf(await app.post('login', await app.sign(person, SYNCED, REQUIRED)));
    const unverified = await app.sign(person, { ...SYNCED, userVerified: false }, REQUIRED);
    await app.refuses(() => app.post('login', unverified), 401, 'user_not_verified');
  });

  it.each([
    ['is not backup-eligible', undefined, NO_PROMPT],
    ['was made with a prompt after all', {}, { ...SYNCED, userVerified: false }],
  ])('does not if it %s', async (_, body, settings) => {
    const { person, finish } = await start(app, body);
    bodyOf(await finish(settings));
    const assertion = await app.sign(person, SYNCED, REQUIRED);
    await app.refuses(() => app.post('login', assertion), 401, 'user_not_verified');
  });
});

describe("a passkey with no prompt, under userVerification: 'required'", () => {
  const app = useApp({ engine: SQLITE, users: User, options: { userVerification: 'required' } });

  it('is asked for as the browser can make it, and signs in', async () => {
    const { person, options, finish } = await start(app);
    expect(options.authenticatorSelection.userVerification).toBe('preferred');
    bodyOf(await finish({ ...NO_PROMPT, ...SYNCED }));
    await app.login(person, SYNCED);
  });

  it('is refused if it is not backup-eligible, since it could never sign in', async () => {
    const { finish } = await start(app);
    await app.refuses(() => finish(NO_PROMPT), 400, 'user_not_verified');
  });

  it('leaves the demand on a registration with a prompt', async () => {
    const { options, finish } = await start(app, {});
    expect(options.authenticatorSelection.userVerification).toBe('required');
    await app.refuses(() => finish({ ...SYNCED, userVerified: false }), 400, 'user_not_verified');
  });
});
