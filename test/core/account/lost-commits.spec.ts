import { AccountApp, newEmail } from '../../support/accounts.js';
import { bodyOf } from '../../support/client.js';
import { createDatabase, describeOn, MYSQL, POSTGRES } from '../../support/databases.js';
import { eventually } from '../../support/load.js';
import { startProxy } from '../../support/proxy.js';
import { User } from '../../support/user.entity.js';

const withholdAnswer = (_, server) => server.unpipe();
const cutAfterCommit = (client, server) => server.unpipe().once('readable', () => client.destroy());
const cutBeforeCommit = (client, server) => server.destroy();

for (const engine of [MYSQL, POSTGRES].flatMap((one) => [one, { ...one, isSql: true }]))
  describeOn(
    engine,
    `the answer to a COMMIT, with ${engine.isSql ? 'the SQL storage' : 'TypeORM'},`,
    () => {
      const app = new AccountApp();
      let database, proxy;
      beforeAll(async () => {
        database = await createDatabase(engine);
        proxy = await startProxy(database.url);
        const options = { ...database.options, url: proxy.url };
        await app.start({
          engine,
          users: User,
          database: { ...database, options, isEmpty: true },
          options: { databaseTimeoutMs: 1500 },
        });
      });
      afterAll(async () => {
        await app.close();
        await proxy.stop();
        await database.drop();
      });

      /** Each gives the request that makes the change, its event and its notice. */
      const CHANGES = {
        async recovery() {
          const person = await app.enrol();
          return [
            await app.prepare(await app.recoveryToken(person)),
            'recovered',
            'account_recovered',
          ];
        },
        'sign-up': async () => [
          await app.prepare(await app.signUpToken(newEmail())),
          'signed_up',
          'passkey_added',
        ],
        async 'lock-down'() {
          const token = await app.login(await app.enrol());
          return [() => app.post('lock-down', {}, { token }), 'locked_down', 'account_locked_down'];
        },
      };

      async function change(name, fault) {
        const [send, event, notice] = await CHANGES[name]();
        await app.takeMails();
        const heard = app.listenTo(event);
        proxy.atNextCommit(fault);
        return { response: await send(), heard, notice };
      }

      describe.each(Object.keys(CHANGES))('of a %s', (name) => {
        it.each([
          ['is lost', cutAfterCommit],
          ['never comes', withholdAnswer],
        ])('%s, and the event and the notice come once', async (_, fault) => {
          const { heard, notice } = await change(name, fault);
          await eventually(() => expect(heard).toHaveLength(1));
          expect((await app.takeMails()).map(({ kind }) => kind)).toEqual([notice]);
        });

        it('is a 500 with no event, if the COMMIT never arrived', async () => {
          const { response, heard } = await change(name, cutBeforeCommit);
          bodyOf(response, 500);
          expect([heard, await app.takeMails()]).toEqual([[], []]);
        });
      });
    },
  );
