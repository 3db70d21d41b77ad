import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { SECRET } from '../support/app.js';
import { bodyOf, Client, expectRefusal, newDevice, ORIGIN } from '../support/client.js';
import { addExampleUsers } from '../support/cluster.js';
import { createDatabase, describeOn, MYSQL, POSTGRES, queryOnce } from '../support/databases.js';
import { startExample } from '../support/example.js';
import { expectWhole, startLoad } from '../support/load.js';

const COMMIT_OF_OLD_RELEASE = '649268459c5bf8477e116edaeae97f6a4265ca79';
const OLD_RELEASE = 'build/upgrade/old-release';
/** The old example, without its package.json. So its imports of the package lead to today's build. */
const OLD_APP_ON_NEW_PACKAGE = 'build/upgrade/old-app';

beforeAll(() => {
  rmSync('build/upgrade', { recursive: true, force: true });
  mkdirSync(OLD_RELEASE, { recursive: true });
  execSync(`git archive ${COMMIT_OF_OLD_RELEASE} | tar -x -C ${OLD_RELEASE}`);
  symlinkSync(resolve('node_modules'), `${OLD_RELEASE}/node_modules`, 'junction');
  execSync('npm run prepare && npx nest build example', { cwd: OLD_RELEASE });
  cpSync(`${OLD_RELEASE}/example`, OLD_APP_ON_NEW_PACKAGE, { recursive: true });
});

/** Sends each request to one of `apps`, at random. */
class LoadBalancer extends Client {
  apps = [];
  private readonly unanswered = new Set();

  send(...request) {
    const answer = this.apps[Math.floor(Math.random() * this.apps.length)].send(...request);
    this.unanswered.add(answer);
    return answer.finally(() => this.unanswered.delete(answer));
  }

  async retire(app) {
    this.apps = this.apps.filter((other) => other !== app);
    await Promise.allSettled(this.unanswered);
    await app.stop();
  }
}

for (const engine of [MYSQL, POSTGRES])
  describeOn(engine, 'an upgrade from 0.1.0', () => {
    let database;
    const started = [];
    const addUsers = (count) => addExampleUsers((sql) => queryOnce(database.options, sql), count);
    async function start(folder) {
      const env = {
        DATABASE_URL: database.url,
        PASSKEY_SECRET: SECRET,
        PASSKEY_ORIGINS: ORIGIN,
        PASSKEY_RATE_LIMIT: 'off',
      };
      started.push(await startExample(env, { main: `${folder}/dist/main.js` }));
      return started.at(-1);
    }
    beforeEach(async () => (database = await createDatabase(engine)));
    afterEach(async () => {
      await Promise.all(started.splice(0).map((app) => app.stop('SIGKILL')));
      await database.drop();
    });

    it('fails no request and loses nothing, while instances are replaced one by one', async () => {
      const balancer = new LoadBalancer();
      balancer.apps.push(await start(`${OLD_RELEASE}/example`));
      const load = startLoad(balancer, await addUsers(5000));
      try {
        await load.progresses();
        // First the package is upgraded, and then the new features are turned on, with their migrations.
        for (const folder of [OLD_APP_ON_NEW_PACKAGE, 'example']) {
          const [previous] = balancer.apps;
          balancer.apps.push(await start(folder));
          for (let round = 0; round < 4; round++) await load.progresses();
          await balancer.retire(previous);
          await load.progresses();
        }
      } finally {
        await load.stop();
      }
      expect(load.failures).toEqual([]);
      await expectWhole(balancer, load);
      const { token } = load.people[0].login;
      expect(bodyOf(await balancer.get('sessions', { token }))).toHaveLength(4);
    });

    it('lets each version take what the other has issued, and see what the other has ended', async () => {
      const both = [await start(`${OLD_RELEASE}/example`), await start(OLD_APP_ON_NEW_PACKAGE)];
      // This shows that the two really run different versions of the package.
      const scripts = await Promise.all(both.map((app) => app.get('client.js')));
      expect(scripts.map(({ body }) => body.includes('passkey-signup'))).toEqual([false, true]);

      for (const [issuer, taker] of [both, both.toReversed()]) {
        const [person] = await addUsers(1);
        const { passkey } = bodyOf(
          await taker.post('register', await issuer.create(person), { token: person.jwt }),
        );
        const assertion = await taker.sign(person);
        const { token } = bodyOf(await issuer.post('login', assertion));
        expectRefusal(await taker.post('login', assertion), 401, 'challenge_used');
        bodyOf(await taker.get('/me', { token }));

        const transfer = (app, proof?) =>
          app.post('/transfers', { to: 'Savings', amount: 5 }, { token: person.jwt, proof });
        const confirmation = await issuer.answer(await transfer(issuer), person);
        bodyOf(await transfer(taker, confirmation));
        expectRefusal(await transfer(issuer, confirmation), 403, 'passkey_required');

        await issuer.post('/auth/recover', { email: person.email });
        const link = { token: (await issuer.printed(/#enroll=([\w-]+)/))[1] };
        await taker.register({ device: newDevice() }, {}, link);
        expectRefusal(await issuer.post('register/options', {}, link), 401, 'unauthenticated');

        bodyOf(await issuer.send('PATCH', `${passkey.id}`, { enabled: false }, { token }));
        expectRefusal(await taker.get('/me', { token }), 401, 'unauthenticated');
      }
    });
  });
