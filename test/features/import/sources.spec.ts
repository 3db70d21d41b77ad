import { PasskeyService } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf } from '../../support/client.js';
import { describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';
import { makePasskey, SOURCES } from './source-rows.js';

describeOnEachDatabase('a row of another library', (engine) => {
  const app = useApp({ engine, users: User, createWith: { mysql: 'CHARACTER SET utf8mb4' } });

  /** Stores the row in a table with the source's column types, and reads it back with the driver. */
  async function throughDriver(table, row, types) {
    const { driver } = app.dataSource;
    const names = Object.keys(row);
    const columns = names.map((name) => `${driver.escape(name)} ${types[name] ?? 'text'} NULL`);
    await app.dataSource.query(`CREATE TABLE ${table} (${columns})`);
    await app.dataSource.query(
      `INSERT INTO ${table} VALUES (${names.map((name, index) => driver.createParameter(name, index))})`,
      Object.values(row).map((value) => (typeof value === 'boolean' ? Number(value) : value)),
    );
    return app.dataSource.query(`SELECT * FROM ${table}`);
  }

  /** mysql2 and pg read a time without a zone as local time. */
  const asDriverReads = (time) =>
    engine === SQLITE ? time : new Date(time.toISOString().slice(0, -1));

  it.each(Object.keys(SOURCES))('from %s is imported, and signs its owner in', async (name) => {
    const { convert, handleOf, row, types, kept } = SOURCES[name];
    const owner = await app.signUp();
    const made = makePasskey(handleOf(owner.id));
    const rows = await throughDriver(`old_${name}`, row(owner.id, made), types);

    const service = app.nest.get(PasskeyService);
    expect(await service.importAll(rows, { convert })).toEqual({
      imported: 1,
      skipped: 0,
      failed: [],
    });
    const expected = Object.entries(kept).map(([field, value]) => [
      field,
      value instanceof Date ? asDriverReads(value) : value,
    ]);
    expect(await service.list(owner)).toMatchObject([Object.fromEntries(expected)]);

    for (let logins = 0; logins < 2; logins++)
      expect(bodyOf(await app.post('login', await app.sign(made))).user.id).toBe(owner.id);
    expect(await service.list(owner)).toMatchObject([{ userHandle: made.userHandle, counter: 9 }]);
  });

  it('from xefi signs in even if it has extension data after the key, as xefi stores it', async () => {
    const owner = await app.signUp();
    const made = makePasskey(String(owner.id));
    const credProtect = Buffer.from('a16b6372656450726f7465637402', 'hex');
    const { userId, passkey } = SOURCES.xefi.convert(
      SOURCES.xefi.row(owner.id, { ...made, cose: Buffer.concat([made.cose, credProtect]) }),
    );
    await app.nest.get(PasskeyService).import(userId, passkey);
    expect(bodyOf(await app.post('login', await app.sign(made))).user.id).toBe(owner.id);
  });
});
