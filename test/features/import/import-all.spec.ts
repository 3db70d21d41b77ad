import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { PasskeyService } from 'nestjs-passkey';
import { fromBetterAuth } from 'nestjs-passkey/import';
import { DryRun } from '../../../src/core/passkeys/importing/dry-run.js';
import { PasskeyRepository } from '../../../src/core/passkeys/passkey.repository.js';
import { useApp, withApp } from '../../support/app.js';
import {
  createDatabase,
  describeOn,
  describeOnEachDatabase,
  MYSQL,
  POSTGRES,
  SQLITE,
} from '../../support/databases.js';
import { startProxy } from '../../support/proxy.js';
import { rollBack } from '../../support/transactions.js';
import { User } from '../../support/user.entity.js';
import { makePasskey, SOURCES } from './source-rows.js';

const made = makePasskey();
const rowFor = (userId, id = randomBytes(16)) => SOURCES.betterAuth.row(userId, { ...made, id });
const entryFor = (userId, id?) => fromBetterAuth(rowFor(userId, id));
const failure = (index, reason) => ({ index, reason: expect.stringContaining(reason) });

describeOnEachDatabase('importAll', (engine) => {
  const app = useApp({ engine, users: User, options: { maxPasskeys: 2 } });
  let service, first, second;
  beforeEach(async () => {
    service = app.nest.get(PasskeyService);
    [first, second] = [await app.signUp(), await app.signUp()];
  });

  it('reports each kind of row, the same in a dry run, and skips in a second run', async () => {
    const [id, enrolled] = [randomBytes(16), await app.enrol()];
    const enrolledId = Buffer.from(enrolled.passkey.credential_id, 'base64url');
    const rows = [
      rowFor(first.id, id),
      rowFor(first.id, id),
      rowFor(second.id, id),
      rowFor(second.id, enrolledId),
      rowFor(enrolled.id, enrolledId),
      { ...rowFor(second.id), credentialID: '!' },
      { ...rowFor(second.id), publicKey: 'AAAA' },
      null,
      rowFor(999_999),
      rowFor('no number'),
      rowFor(first.id),
      rowFor(first.id),
      rowFor(enrolled.id),
      rowFor(enrolled.id),
      rowFor(second.id),
    ];
    const failed = [
      failure(2, 'belongs to another user'),
      failure(3, 'belongs to another user'),
      { index: 5, reason: 'row.credentialID must be base64 or base64url.' },
      failure(6, 'not a CBOR map'),
      failure(7, 'row must be an object'),
      failure(8, 'No user has the id "999999"'),
      failure(9, 'No user has the id "no number"'),
      failure(11, 'may have 2 passkeys'),
      failure(13, 'may have 2 passkeys'),
    ];
    const run = (dryRun) => service.importAll(rows, { convert: fromBetterAuth, dryRun });

    const [before, statementsBefore] = [await app.rows(), app.statements.length];
    expect(await run(true)).toEqual({ imported: 4, skipped: 2, failed });
    const statements = app.statements.slice(statementsBefore);
    expect(statements.filter((sql) => !sql.startsWith('SELECT'))).toEqual([]);
    expect(await app.rows()).toEqual(before);

    expect(await run(false)).toEqual({ imported: 4, skipped: 2, failed });
    const after = await app.rows();
    expect(after[0]).toHaveLength(before[0].length + 4);
    for (const dryRun of [true, false])
      expect(await run(dryRun)).toEqual({ imported: 0, skipped: 6, failed });
    expect(await app.rows()).toEqual(after);
  });

  it('stores each passkey once when two runs overlap', async () => {
    const entries = [first, first, second, second].map(({ id }) => entryFor(id));
    const [one, other] = await Promise.all([1, 2].map(() => service.importAll(entries)));
    expect([one.imported + other.imported, one.skipped + other.skipped]).toEqual([4, 4]);
  });

  it("works inside the app's transaction", async () => {
    const entry = entryFor(first.id);
    await rollBack(app.dataSource, async (manager) => {
      const result = await service.using(manager).importAll([entry, entry, entryFor(second.id)]);
      expect(result).toEqual({ imported: 2, skipped: 1, failed: [] });
    });
    expect(await service.list(first)).toEqual([]);
  });
});

describe('importAll', () => {
  const app = useApp({ engine: SQLITE, users: User });
  let service, owner;
  beforeEach(async () => {
    service = app.nest.get(PasskeyService);
    owner = await app.signUp();
  });

  it('reads one entry at a time, and reports after each', async () => {
    const [entry, steps] = [entryFor(owner.id), []];
    async function* entries() {
      for (const next of [entry, entry, {}]) {
        steps.push('read');
        yield next;
      }
    }
    await service.importAll(entries(), { onProgress: (progress) => steps.push(progress) });
    expect(steps).toEqual([
      'read',
      { processed: 1, imported: 1, skipped: 0, failed: 0 },
      'read',
      { processed: 2, imported: 1, skipped: 1, failed: 0 },
      'read',
      { processed: 3, imported: 1, skipped: 1, failed: 1 },
    ]);
  });

  it('lets the app handle other events meanwhile', async () => {
    const steps = [];
    setImmediate(() => steps.push('other event'));
    await service.importAll([{}, {}], { onProgress: () => steps.push('entry') });
    expect(steps).toEqual(['entry', 'other event', 'entry']);
  });

  it('stops if the source fails, and keeps what it has imported', async () => {
    function* entries() {
      yield entryFor(owner.id);
      throw new Error('The source is gone.');
    }
    await expect(service.importAll(entries())).rejects.toThrow('The source is gone.');
    expect(await service.list(owner)).toHaveLength(1);
  });

  it('stops, and closes the stream, if onProgress throws', async () => {
    const stream = Readable.from([entryFor(owner.id), entryFor(owner.id)]);
    const onProgress = () => Promise.reject(new Error('Enough.'));
    await expect(service.importAll(stream, { onProgress })).rejects.toThrow('Enough.');
    expect([stream.destroyed, (await service.list(owner)).length]).toEqual([true, 1]);
  });

  it('fills in uvInitialized and rpId only where an entry has none', async () => {
    const [plain, other] = [entryFor(owner.id), entryFor(owner.id)];
    Object.assign(other.passkey, { uvInitialized: false, rpId: 'acme.example' });
    const defaults = { uvInitialized: true, rpId: 'other.example' };
    await service.importAll([plain, other], defaults);
    expect(await service.list(owner)).toMatchObject([
      defaults,
      { uvInitialized: false, rpId: 'acme.example' },
    ]);
  });

  it('says what is wrong with a call, and stores nothing', async () => {
    const [rows, entries] = [[rowFor(owner.id)], [entryFor(owner.id)]];
    await expect(service.importAll(entries, { dryrun: true })).rejects.toThrow('is not an option');
    await expect(service.importAll(entries, { dryRun: 'yes' })).rejects.toThrow('true or false');
    await expect(service.importAll(Promise.resolve(entries))).rejects.toThrow('must be a list');
    expect((await service.importAll(rows)).failed).toEqual([failure(0, 'pass convert')]);
    const convert = async (row) => fromBetterAuth(row);
    expect((await service.importAll([...rows, null], { convert })).failed).toEqual([
      failure(0, 'must not be async'),
      failure(1, 'must not be async'),
    ]);
    expect(await service.list(owner)).toEqual([]);
  });
});

describe('a dry run', () => {
  it('forgets its oldest passkey, and only that, when its memory is full', () =>
    withApp({ engine: SQLITE, users: User, options: { maxPasskeys: 2 } }, async (app) => {
      const dryRun = new DryRun(app.nest.get(PasskeyRepository), 2);
      const add = (userId, credentialId) =>
        dryRun.add(userId, { rpId: 'acme.example', credentialId });
      await add('1', 'oldest');
      await add('1', 'second');
      await expect(add('1', 'third')).rejects.toMatchObject({ code: 'too_many_passkeys' });
      await add('2', 'other');
      await expect(add('3', 'second')).rejects.toMatchObject({ code: 'credential_exists' });
      await expect(add('1', 'oldest')).resolves.toBeUndefined();
    }));
});

for (const [engine, port] of [
  [MYSQL, 3306],
  [POSTGRES, 5432],
]) {
  describeOn(engine, 'importAll', () => {
    it('stops at an outage, with no row counted as failed', async () => {
      const database = await createDatabase(engine);
      const proxy = await startProxy(database.url, port);
      const config = { database, users: User, orm: { url: proxy.url, synchronize: true } };
      await withApp(config, async (app) => {
        const { id } = await app.signUp();
        const reports = [];
        const onProgress = async (progress) => {
          reports.push(progress);
          await proxy.stop();
        };
        const entries = [entryFor(id), entryFor(id), entryFor(id)];
        const run = app.nest.get(PasskeyService).importAll(entries, { onProgress });
        await expect(run).rejects.toBeDefined();
        expect(reports).toEqual([{ processed: 1, imported: 1, skipped: 0, failed: 0 }]);
      }).finally(database.drop);
    });

    it('stops if the database fails an insert', () =>
      withApp({ engine, users: User }, async (app) => {
        const { id } = await app.signUp();
        await app.dataSource.query(
          'ALTER TABLE passkey_credentials ADD CONSTRAINT no_inserts CHECK (counter < 0)',
        );
        const run = app.nest.get(PasskeyService).importAll([entryFor(id)]);
        await expect(run).rejects.toThrow('no_inserts');
      }));
  });
}

describe('importAll with a provider that throws', () => {
  class Users {
    findById(id) {
      if (id === 'bad') throw new DOMException('Not an id.', 'TimeoutError');
      return { id, name: 'Name', email: `${id}@acme.example` };
    }
    findByEmail() {}
  }
  const app = useApp({
    engine: { ...SQLITE, isSql: true },
    users: User,
    options: { users: Users },
  });
  const importFor = (ids) => app.nest.get(PasskeyService).importAll(ids.map((id) => entryFor(id)));

  it('reports that row, and goes on', async () => {
    expect(await importFor(['a', 'bad', 'b'])).toEqual({
      imported: 2,
      skipped: 0,
      failed: [failure(1, 'Not an id.')],
    });
  });

  it('stops after ten such rows in a row, and says where', async () => {
    await expect(importFor(['c', ...Array(20).fill('bad')])).rejects.toThrow(
      /Not an id.*index 10\b/,
    );
  });
});
