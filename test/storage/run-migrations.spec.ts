import { setTimeout as sleep } from 'node:timers/promises';
import { runMigrations } from 'nestjs-passkey';
import { DataSource } from 'typeorm';
import { createDatabase, describeOnEachDatabase } from '../support/databases.js';

describeOnEachDatabase('runMigrations', (engine) => {
  let database;
  beforeEach(async () => (database = await createDatabase(engine)));
  afterEach(() => database.drop());

  function sourceWith(up) {
    class Migration {
      name = 'Migration1797811200000';
      up = up;
    }
    return new DataSource({ ...database.options, migrations: [Migration], logger: 'debug' });
  }

  it('runs a migration once, however many start together', async () => {
    let runs = 0;
    const sources = await Promise.all(
      [1, 2, 3].map(() => runMigrations(sourceWith(() => (runs++, sleep(300))))),
    );
    await Promise.all(sources.map((source) => source.destroy()));
    expect(runs).toBe(1);
  });

  it('closes what it opened, and frees the lock, when one fails', async () => {
    const broken = sourceWith(() => Promise.reject(new Error('Broken.')));
    await expect(runMigrations(broken)).rejects.toThrow('Broken.');
    expect(broken.isInitialized).toBe(false);
    await (await runMigrations(sourceWith(async () => undefined))).destroy();
  });
});
