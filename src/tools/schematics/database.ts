import type { CallExpression, Expression, Node, ObjectLiteralExpression } from 'typescript';
import type { App } from './app.js';
import type { Edit } from './edits.js';
import type { Report } from './report.js';
import type { ModuleImport } from './root-module.js';
import type { Import, SourceEditor } from './source/source-editor.js';
import { CannotEditError, findAll, importOf, propertyOf, refersTo } from './source/syntax.js';
import { ts } from './source/typescript.js';
import { sqliteModule } from './templates.js';
import { entitiesOf, importOfClass, type UserEntity } from './user-entity.js';

const SUPPORTED_DRIVERS = ['mysql', 'mariadb', 'postgres', 'better-sqlite3'];

/** The app's `TypeOrmModule.forRoot` or `forRootAsync`. */
export interface Database {
  call: CallExpression;
  /** The options of the DataSource, if they are written out as an object. */
  options: ObjectLiteralExpression | undefined;
}

/** Returns the app's default connection, which is the one without a name. */
export function findDatabase(app: App): Database | undefined {
  const calls = app.sources.staticCalls('@nestjs/typeorm', 'TypeOrmModule', [
    'forRoot',
    'forRootAsync',
  ]);
  const unnamed = calls.filter((call) => !textOf(objectOf(app, call.arguments[0]), 'name'));
  const [call = calls[0], ...others] = unnamed;
  if (!call) return undefined;
  const isCertain = unnamed.length > 0 && others.length === 0;
  return { call, options: isCertain ? dataSourceOptionsOf(app, call) : undefined };
}

/** Says why the module cannot use the app's database. Returns `undefined` if nothing speaks against it. */
export function obstacleIn(app: App, database: Database | undefined): string | undefined {
  const [ownDataSource] = dataSourcesOf(app);
  if (!database && ownDataSource) {
    return (
      `${ownDataSource.getSourceFile().fileName} creates a DataSource, but PasskeyModule gets its ` +
      'DataSource from TypeOrmModule. Add TypeOrmModule.forRoot() with the same options'
    );
  }
  const driver = textOf(database?.options, 'type');
  if (!driver || SUPPORTED_DRIVERS.includes(driver)) return undefined;
  return `PasskeyModule cannot use the ${driver} driver. Use one of ${SUPPORTED_DRIVERS.join(', ')}`;
}

/** A SQLite database, for an app that has no database yet. */
export function newDatabase(app: App, user: UserEntity): ModuleImport {
  const others = entitiesOf(app)
    .map(importOfClass)
    .filter(({ name, exportedAs }) => exportedAs && name !== user.import.name);
  const entities = [user.import, ...others];
  return {
    code: sqliteModule(entities.map(({ name }) => name)),
    imports: [{ name: 'TypeOrmModule', from: '@nestjs/typeorm' }, ...entities],
  };
}

/** Returns the edits that add the new entities to the app's own database. It never changes `synchronize`. */
export function extendDatabase(
  app: App,
  database: Database,
  user: UserEntity,
  report: Report,
): Edit[] {
  const features = user.isNew ? ['passkey', 'recoveryCode', 'session'] : ['passkey'];
  const [entities = [], migrations = []] = ['Entities', 'Migrations'].map((kind) =>
    features.map((feature) => ({ name: feature + kind, from: 'nestjs-passkey' })),
  );
  const usesAlready = (name: string) => app.sources.files.some((file) => importOf(file, name));
  const edits: Edit[] = [];

  const needsEntities = !isTrue(database.options, 'autoLoadEntities');
  const missing = [
    ...(user.isNew ? [user.import] : []),
    ...(needsEntities && !usesAlready('passkeyEntities') ? entities : []),
  ];
  if (missing.length > 0) edits.push(addToList(database, 'entities', missing));

  if (!isTrue(database.options, 'synchronize')) {
    if (!usesAlready('passkeyMigrations'))
      edits.push(addToList(database, 'migrations', migrations));
    const first = user.isNew ? 'Write a migration that creates the table of User. Then run' : 'Run';
    report.task(`${first} your migrations, to create the tables of the passkeys.`);
  }

  for (const dataSource of dataSourcesOf(app)) {
    const [argument] = dataSource.arguments ?? [];
    const options = objectOf(app, argument);
    // Options that are not written out here are usually those of TypeOrmModule, in a `dataSourceFactory`.
    if (!options || (options === database.options && needsEntities)) continue;
    report.task(
      `${dataSource.getSourceFile().fileName} creates a DataSource too. If it loads ${user.import.name}, ` +
        "as one for TypeORM's CLI does, add these exports of nestjs-passkey to its lists:",
      `entities: [${itemsOf(entities).join(', ')}],\nmigrations: [${itemsOf(migrations).join(', ')}],`,
    );
  }
  return edits;
}

function addToList({ call, options }: Database, list: string, imports: Import[]): Edit {
  const items = itemsOf(imports);
  const code = `${list}: [${items.join(', ')}]`;
  const apply = (editor: SourceEditor) => {
    if (!options) throw new CannotEditError("TypeORM's options are not written out as one object");
    const value = propertyOf(options, list);
    if (value === undefined) editor.append(options, [code]);
    else if (value !== 'unknown' && ts.isArrayLiteralExpression(value)) editor.append(value, items);
    else throw new CannotEditError(`TypeORM's ${list} are not written out as an array`);
  };
  return {
    path: (options ?? call).getSourceFile().fileName,
    imports,
    apply,
    byHand: {
      instruction: `Add these to the ${list} in TypeORM's options, after your own:`,
      code: `${items.join(', ')},`,
    },
  };
}

/** The package exports its entities and migrations as arrays. */
function itemsOf(imports: Import[]): string[] {
  return imports.map(({ name, from }) => (from === 'nestjs-passkey' ? `...${name}` : name));
}

function dataSourceOptionsOf(app: App, call: CallExpression): ObjectLiteralExpression | undefined {
  const argument = objectOf(app, call.arguments[0]);
  const { expression: method } = call;
  if (!argument || (ts.isPropertyAccessExpression(method) && method.name.text === 'forRoot'))
    return argument;

  const factory = propertyOf(argument, 'useFactory');
  if (!factory || factory === 'unknown') return undefined;
  if (!ts.isArrowFunction(factory) && !ts.isFunctionExpression(factory)) return undefined;
  if (!ts.isBlock(factory.body)) return objectOf(app, factory.body);
  const [only, ...others] = findAll(factory.body, ts.isReturnStatement);
  return others.length === 0 ? objectOf(app, only?.expression) : undefined;
}

function dataSourcesOf(app: App) {
  return app.sources.files
    .flatMap((file) => findAll(file, ts.isNewExpression))
    .filter(({ expression }) => refersTo(expression, 'DataSource', 'typeorm'));
}

function objectOf(app: App, expression?: Expression): ObjectLiteralExpression | undefined {
  const node = expression && app.sources.follow(expression);
  return node && ts.isObjectLiteralExpression(node) ? node : undefined;
}

function knownValueOf(object: ObjectLiteralExpression | undefined, name: string): Node | undefined {
  const value = object && propertyOf(object, name);
  return value === 'unknown' ? undefined : value;
}

function textOf(object: ObjectLiteralExpression | undefined, name: string): string | undefined {
  const value = knownValueOf(object, name);
  return value && ts.isStringLiteralLike(value) ? value.text : undefined;
}

function isTrue(object: ObjectLiteralExpression | undefined, name: string): boolean {
  return knownValueOf(object, name)?.kind === ts.SyntaxKind.TrueKeyword;
}
