import { APP_MODULE, entity, runSchematic } from './run-schematic.js';

const MODULE = 'src/app.module.ts';
const IMPORT = "import { TypeOrmModule } from '@nestjs/typeorm';\n";

const moduleWith = (call) => IMPORT + APP_MODULE.replace('[]', `[TypeOrmModule.${call}]`);
const runWith = (call, files = {}) =>
  runSchematic({ 'src/user.ts': entity('User'), [MODULE]: moduleWith(call), ...files });

describe('the schematic and the database', () => {
  it('adds no second database, and leaves options that need nothing', () => {
    const call = "forRoot({ type: 'mysql', autoLoadEntities: true, synchronize: true })";

    const { text, printed, changed } = runWith(call);

    expect(text(MODULE)).toContain(`[TypeOrmModule.${call},\n    PasskeyModule.forRoot({`);
    expect(printed).not.toMatch(/sqlite|migrations/);
    expect(changed).not.toContain('.gitignore');
  });

  it.each([
    'forRoot({ entities: [A] })',
    'forRoot({ ...base, entities: [A], migrations: [] })',
    'forRootAsync({ useFactory: () => ({ entities: [A] }) })',
    'forRootAsync({ useFactory: async function () { return { entities: [A] }; } })',
  ])('adds the entities and the migrations to %s', (call) => {
    const { text, printed } = runWith(call);

    expect(text(MODULE)).toContain('[A, ...passkeyEntities], migrations: [...passkeyMigrations]');
    expect(text(MODULE)).not.toContain('synchronize');
    expect(printed).toContain('Run your migrations');
  });

  it('adds both lists to options that have neither', () => {
    const { text } = runWith("forRoot({\n    type: 'mysql'\n  })");

    expect(text(MODULE)).toContain(`type: 'mysql',
    entities: [...passkeyEntities],
    migrations: [...passkeyMigrations],
  })`);
  });

  it("follows the options to the file that TypeORM's CLI shares", () => {
    const { text, printed } = runSchematic({
      'src/user.ts': entity('User'),
      [MODULE]: `import { options } from './data-source.js';\n${moduleWith('forRoot(options)')}`,
      'src/data-source.ts': `import { DataSource } from 'typeorm';
export const options = { entities: ['dist/**/*.entity.js'], migrations: [] } satisfies object;
export default new DataSource(options);`,
    });

    expect(text('src/data-source.ts')).toContain("['dist/**/*.entity.js', ...passkeyEntities]");
    expect(printed).not.toContain('creates a DataSource too');
  });

  it('points to a separate DataSource that needs the entities too', () => {
    const { printed } = runWith('forRoot({ autoLoadEntities: true })', {
      'src/cli.ts': "import { DataSource } from 'typeorm'; new DataSource({ entities: [] });",
    });

    expect(printed).toContain('src/cli.ts creates a DataSource too');
  });

  it("registers a new user entity, and the tables of its features, in the app's database", () => {
    const { text, printed } = runSchematic({ [MODULE]: moduleWith('forRoot({ entities: [A] })') });

    expect(text(MODULE)).toContain(
      '[A, User, ...passkeyEntities, ...recoveryCodeEntities, ...sessionEntities]',
    );
    expect(printed).toContain('Write a migration that creates the table of User');
  });

  it('leaves a named connection alone', () => {
    const other = `${IMPORT}TypeOrmModule.forRoot({ name: 'logs', type: 'mongodb' });`;

    const { text } = runWith('forRoot({ entities: [] })', { 'src/a-logs.ts': other });

    expect(text('src/a-logs.ts')).toBe(other);
    expect(text(MODULE)).toContain('entities: [...passkeyEntities]');
  });

  it.each([
    'forRoot(loadOptions())',
    'forRoot({ entities: all })',
    'forRoot({ entities: [], ...overrides })',
    'forRootAsync({ useClass: Options })',
    'forRootAsync({ useFactory: () => { if (a) return {}; return {}; } })',
  ])('changes nothing in a file with %s, until the printed code is in place', (call) => {
    const first = runWith(call);
    expect(first.changed).not.toContain(MODULE);
    expect(first.printed).toMatch(
      /entities in TypeORM's options, after your own:.*\n +\.\.\.passkeyEntities,/s,
    );
    expect(first.printed).toContain('PasskeyModule.forRoot({');

    const pasted = "import { passkeyEntities, passkeyMigrations } from 'nestjs-passkey';";
    const second = runSchematic({ ...first.files, 'src/options.ts': pasted });
    expect(second.changed).toEqual([MODULE]);
  });

  it('changes no code for a driver that the module does not support', () => {
    const { changed, printed } = runWith("forRoot({ type: 'mssql' })");

    expect(changed).toEqual(['.env']);
    expect(printed).toContain('cannot use the mssql driver');
  });

  it('adds no SQLite beside a DataSource that the app makes itself', () => {
    const { changed, printed } = runSchematic({
      'src/database.ts': "import * as orm from 'typeorm'; new orm.DataSource({});",
    });

    expect(changed).toEqual(['.env']);
    expect(printed).toContain('src/database.ts creates a DataSource');
  });
});
