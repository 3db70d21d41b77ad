import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { describeCluster } from '../support/cluster.js';

describeCluster('two instances', (cluster) => {
  /** Ten at once, half to each, and how many passed. */
  async function winnersOf(send) {
    const answers = await Promise.all(
      Array.from({ length: 10 }, (_, n) => send(cluster.apps[n % 2], n)),
    );
    expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
    return answers.filter(({ status }) => status === 200).length;
  }

  async function enrolled() {
    const [person] = await cluster.signUp(1);
    return { ...person, passkey: await cluster.apps[0].register(person) };
  }

  it('start together, and run each migration once', async () => {
    const names = (await cluster.query('SELECT name FROM migrations')).map(({ name }) => name);
    expect([names.length, new Set(names).size]).toEqual([10, 10]);
    expect(cluster.apps.map(({ output }) => output).join()).not.toContain('ERROR');
  });

  it('finish a ceremony that the other began', async () => {
    const [[one, two], [person]] = [cluster.apps, await cluster.signUp(1)];
    bodyOf(await two.post('register', await one.create(person), { token: person.jwt }));
    const { token } = bodyOf(await one.post('login', await two.sign(person)));
    expect(bodyOf(await two.get('/me', { token })).id).toBe(person.id);
  });

  it('have one winner for a challenge, though each answer is signed anew', async () => {
    const [person, options] = [await enrolled(), await cluster.apps[0].options()];
    expect(
      await winnersOf((app) => app.post('login', person.device.get(options, { counter: 0 }))),
    ).toBe(1);
  });

  it('have one winner for a confirming proof', async () => {
    const person = await enrolled();
    const transfer = (app, proof?) =>
      app.post('/transfers', { to: 'Savings', amount: 5 }, { token: person.jwt, proof });
    const proof = await cluster.apps[1].answer(await transfer(cluster.apps[0]), person);
    expect(await winnersOf((app) => transfer(app, proof))).toBe(1);
  });

  it('have one winner for a recovery link', async () => {
    const [[one], { id, email }] = [cluster.apps, await enrolled()];
    await one.post('recover', { email });
    const as = { token: (await one.printed(/#token=([\w-]+)/))[1] };
    const credentials = await Promise.all(
      Array.from({ length: 10 }, () => one.create({ device: newDevice() }, {}, as)),
    );
    expect(await winnersOf((app, n) => app.post('register', credentials[n], as))).toBe(1);
    expect(
      await cluster.query(`SELECT id FROM passkey_credentials WHERE user_id = ${id}`),
    ).toHaveLength(2);
  });

  it.each([
    ['a logout', (app, as) => app.post('logout', {}, as)],
    [
      'a disabled passkey',
      (app, as, { passkey }) => app.send('PATCH', `${passkey.id}`, { enabled: false }, as),
    ],
    [
      'a deleted passkey',
      (app, as, { passkey }) => app.send('DELETE', `${passkey.id}`, undefined, as),
    ],
    ['a deleted user', (_app, _as, { id }) => cluster.query(`DELETE FROM users WHERE id = ${id}`)],
  ])('both see %s at once', async (_, revoke) => {
    const [[one, two], person] = [cluster.apps, await enrolled()];
    const as = { token: await one.login(person) };
    // The example lets nobody remove their last passkey.
    await one.register({ device: newDevice() }, {}, as);
    bodyOf(await two.get('/me', as));
    await revoke(one, as, person);
    for (const app of [two, one]) expectRefusal(await app.get('/me', as), 401, 'unauthenticated');
  });

  it('share one rate limit', async () => {
    await cluster.redis.crash().then(cluster.redis.start);
    const apps = await Promise.all([1, 2].map(() => cluster.startApp({ PASSKEY_RATE_LIMIT: '3' })));
    const statuses = [];
    for (const n of [0, 1, 0, 1, 0]) statuses.push((await apps[n].post('verify/options')).status);
    expect(statuses).toEqual([200, 200, 200, 429, 429]);
  });
});
