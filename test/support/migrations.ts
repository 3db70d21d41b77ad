import { Table } from 'typeorm';

/** An app's first migration, which makes the tables of its entities. `engine` is for MySQL. */
export function createUsers(engine?) {
  return class CreateUsers {
    name = 'CreateUsers1700000000000';

    async up(runner) {
      const { entityMetadatas, driver } = runner.connection;
      for (const entity of entityMetadatas.filter(
        ({ tableName }) => !tableName.includes('passkey_'),
      ))
        await runner.createTable(Object.assign(Table.create(entity, driver), { engine }));
    }
  };
}

/** An app's migration with a foreign key to passkeys. */
export class AddDeviceNotes {
  name = 'AddDeviceNotes1700000001000';

  up(runner) {
    return runner.query(`CREATE TABLE device_notes (
      passkey_id integer NOT NULL,
      FOREIGN KEY (passkey_id) REFERENCES passkey_credentials (id) ON DELETE CASCADE
    )`);
  }

  down(runner) {
    return runner.query('DROP TABLE device_notes');
  }
}
