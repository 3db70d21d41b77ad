import { Controller, Post } from '@nestjs/common';
import { RequirePasskey } from 'nestjs-passkey';
import { AccountApp, newEmail, outcomesOf } from '../support/accounts.js';
import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { User } from '../support/user.entity.js';
import { describeOnCluster, GALERA, PGBOUNCER } from './clusters.js';

/** A race goes wrong only now and then, so each is run this often. */
const ROUNDS = 40;

@Controller()
class TransfersController {
  @RequirePasskey({ confirm: true }) @Post('transfers') transfer() {
    return {};
  }
}

function repeatedly(race) {
  return async () => {
    for (let round = 0; round < ROUNDS; round++) await race();
  };
}

/** Two instances, each with a pool of its own. On Galera they write to different nodes. */
function describeTwoInstances(cluster, storage, body) {
  describe(`two instances with the ${storage} storage`, () => {
    const apps = [new AccountApp(), new AccountApp()];
    beforeAll(async () => {
      const urls = await cluster.newDatabase(`races_${storage.toLowerCase()}`);
      for (const [index, url] of urls.entries())
        await apps[index].start({
          database: {
            isSql: storage === 'SQL',
            isEmpty: index === 0,
            options: { type: cluster.type, url },
          },
          users: User,
          module: { controllers: [TransfersController] },
        });
    });
    afterEach(() => expect(apps[0].logs.splice(0)).toEqual([]));
    afterAll(() => Promise.all(apps.map((app) => app.close())));
    body(apps);
  });
}

function describeRaces([one, two]) {
  /** Sends six requests at once, half to each instance. */
  const race = (send) =>
    outcomesOf([one, two, one, two, one, two].map((app, n) => () => send(app, n)));
  const oneWinner = (status, refusal) => [status, ...Array(5).fill(refusal)];

  async function withTwoPasskeys() {
    const person = await one.enrol();
    const token = await two.login(person);
    const spare = { device: newDevice() };
    spare.passkey = await one.register(spare, {}, { token });
    return [
      { ...person, token },
      { ...spare, token: await two.login(spare) },
    ];
  }

  /** Six new passkeys that one token allows, each on a device of its own. */
  async function credentialsFor(token) {
    const credentials = [];
    while (credentials.length < 6)
      credentials.push(await one.create({ device: newDevice() }, {}, { token }));
    return credentials;
  }

  it(
    "have one winner for a login's challenge",
    repeatedly(async () => {
      const [person, options] = [await one.enrol(), await two.options()];
      const outcomes = await race((app) =>
        app.post('login', person.device.get(options, { counter: 0 })),
      );
      expect(outcomes).toEqual(oneWinner('200', 'challenge_used'));
    }),
  );

  it(
    'have one winner for a confirmation',
    repeatedly(async () => {
      const person = await one.enrol();
      const transfer = (app, proof?) =>
        app.post('/transfers', { amount: 5 }, { token: person.jwt, proof });
      const proof = await two.answer(await transfer(one), person);
      expect(await race((app) => transfer(app, proof))).toEqual(
        oneWinner('201', 'passkey_required'),
      );
    }),
  );

  it(
    "have one winner for a registration's challenge",
    repeatedly(async () => {
      const as = { token: (await one.signUp()).jwt };
      const options = bodyOf(await two.post('register/options', {}, as));
      const outcomes = await race((app) => app.post('register', newDevice().create(options), as));
      // A request that comes late finds that the user has a passkey, so that a password is no longer enough.
      expect(
        outcomes.filter((code) => !['challenge_used', 'passkey_required'].includes(code)),
      ).toEqual(['200']);
      expect(bodyOf(await two.get('', as))).toHaveLength(1);
    }),
  );

  it(
    'have one winner for a sign-up link, and report one sign-up',
    repeatedly(async () => {
      const email = newEmail();
      const token = await one.signUpToken(email);
      const credentials = await credentialsFor(token);
      const heard = [one, two].map((app) => app.listenTo('signed_up'));
      const outcomes = await race((app, n) => app.post('register', credentials[n], { token }));
      expect(
        outcomes.filter((code) => !['account_exists', 'unauthenticated'].includes(code)),
      ).toEqual(['200']);
      expect(await two.usersWith(email)).toMatchObject([{ passkeys: [{ enabled: true }] }]);
      expect(heard.flat()).toHaveLength(1);
    }),
  );

  it(
    'have one winner for a recovery code',
    repeatedly(async () => {
      const person = await one.enrol();
      const token = await two.tokenForCode(person, (await one.newCodes(person))[0]);
      const credentials = await credentialsFor(token);
      const outcomes = await race((app, n) => app.post('register', credentials[n], { token }));
      expect(outcomes).toEqual(oneWinner('200', 'unauthenticated'));
      expect((await two.usersWith(person.email))[0].passkeys).toHaveLength(2);
    }),
  );

  it(
    'keep the last passkey when each deletes another',
    repeatedly(async () => {
      const both = await withTwoPasskeys();
      const outcomes = await outcomesOf(
        [one, two].map(
          (app, n) => () =>
            app.send('DELETE', `${both[n].passkey.id}`, undefined, { token: both[n].token }),
        ),
      );
      expect(outcomes).toEqual(['204', 'last_passkey']);
    }),
  );

  it(
    'keep one set of recovery codes when each makes one',
    repeatedly(async () => {
      const as = { token: await two.login(await one.enrol()) };
      expect(await race((app) => app.post('recovery-codes', {}, as))).toEqual(Array(6).fill('200'));
      expect(bodyOf(await one.get('recovery-codes', as))).toMatchObject({ remaining: 10 });
    }),
  );

  it.each([
    ['a logout', ({ token }) => one.post('logout', {}, { token })],
    [
      'a disabled passkey',
      ({ token, passkey }) => one.send('PATCH', `${passkey.id}`, { enabled: false }, { token }),
    ],
    [
      'a deleted passkey',
      ({ token, passkey }) => one.send('DELETE', `${passkey.id}`, undefined, { token }),
    ],
    [
      'the end of all other sessions',
      (_, { token }) => one.send('DELETE', 'sessions', undefined, { token }),
    ],
  ])('see %s at once', (_, revoke) =>
    repeatedly(async () => {
      const [person, spare] = await withTwoPasskeys();
      expect(await two.statusOf(person.token)).toBe(200);
      expect((await revoke(person, spare)).status).toBeLessThan(300);
      expectRefusal(await two.get('/me', { token: person.token }), 401, 'unauthenticated');
    })(),
  );

  it('fail no request while sixteen clients write to the rows of two passkeys', async () => {
    const people = [await one.enrol(), await two.enrol()];
    const statuses = [];
    await Promise.all(
      Array.from({ length: 16 }, async (_, n) => {
        const [app, person] = [[one, two][n % 2], people[n < 8 ? 0 : 1]];
        for (let round = 0; round < ROUNDS; round++) {
          const login = await app.post('login', await app.sign(person, { counter: 0 }));
          const as = { token: login.body.token };
          const renaming = await app.send(
            'PATCH',
            `${person.passkey.id}`,
            { label: `${n} ${round}` },
            as,
          );
          statuses.push(login.status, renaming.status, (await app.post('logout', {}, as)).status);
        }
      }),
    );
    expect(new Set(statuses)).toEqual(new Set([200, 204]));
  });
}

for (const kind of [GALERA, PGBOUNCER])
  describeOnCluster(kind, (cluster) => {
    for (const storage of ['TypeORM', 'SQL']) describeTwoInstances(cluster, storage, describeRaces);
  });
