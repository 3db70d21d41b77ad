import { withApp } from '../support/app.js';
import { createDatabase, describeOnEachDatabase, MYSQL } from '../support/databases.js';
import { User } from '../support/user.entity.js';

describeOnEachDatabase('a look-up by email that reads every user', (engine) => {
  it('is warned of at start-up, once there are many users and until there is an index', async () => {
    const database = await createDatabase(engine);
    const start = (work?, isEmpty?) =>
      withApp({ engine, users: User, database: { ...database, isEmpty } }, async (app) => {
        const warnings = app.logs.filter((line) => line.includes('reads the whole table'));
        await work?.(app.dataSource, warnings);
        return warnings.length;
      });
    const fill = async (source) => {
      const table = source.driver.escape('user');
      const rows = Array.from(
        { length: 10_001 },
        (_, index) => `('Name', 'u${index}@acme.example')`,
      );
      await source.query(`INSERT INTO ${table} (name, email) VALUES ${rows.join()}`);
      if (engine === MYSQL)
        await source.query('ALTER TABLE user MODIFY email varchar(255) COLLATE utf8mb4_bin');
    };
    const mend = async (source, [warning]) => {
      if (engine === MYSQL)
        await source.query(
          'ALTER TABLE user MODIFY email varchar(255) COLLATE utf8mb4_general_ci, ADD INDEX (email)',
        );
      else await source.query(/CREATE INDEX .*\)\)\)/.exec(warning)[0]);
    };
    try {
      expect([await start(fill, true), await start(mend), await start()]).toEqual([0, 1, 0]);
    } finally {
      await database.drop();
    }
  });
});
