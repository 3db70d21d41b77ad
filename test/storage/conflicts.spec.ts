import { useApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { describeOn, POSTGRES } from '../support/databases.js';
import { User } from '../support/user.entity.js';

for (const isSql of [false, true])
  describeOn(
    { ...POSTGRES, isSql },
    `a write ${isSql ? 'of the SQL storage ' : ''}that loses conflicts`,
    (engine) => {
      const app = useApp({ engine, users: User });

      /** A sequence counts the attempts, because a rollback does not undo that. */
      function refuseTokens(times) {
        return app.dataSource.query(`
        DROP SEQUENCE IF EXISTS attempts;
        CREATE SEQUENCE attempts;
        CREATE OR REPLACE FUNCTION conflict() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
          IF nextval('attempts') <= ${times} THEN RAISE serialization_failure; END IF;
          RETURN NEW;
        END $$;
        CREATE OR REPLACE TRIGGER conflict BEFORE INSERT ON passkey_tokens FOR EACH ROW EXECUTE FUNCTION conflict()`);
      }

      it('is tried again, fifteen times', async () => {
        const person = await app.enrol();
        await refuseTokens(15);
        expect(bodyOf(await app.get('/me', { token: await app.login(person) })).id).toBe(person.id);
      });

      it('is a 500 after that', async () => {
        const [person, before] = [await app.enrol(), await app.rows(['tokens'])];
        await refuseTokens(16);
        expect((await app.post('login', await app.sign(person))).status).toBe(500);
        expect(await app.rows(['tokens'])).toEqual(before);
      });
    },
  );
