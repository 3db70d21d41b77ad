import { PasskeyStorage } from '../../../storage/passkey-storage.js';
import { SqlStorage } from '../../../storage/sql/sql-storage.js';
import {
  tableName,
  TABLES,
  tablesOfFeatures,
  type TableKind,
} from '../../../storage/tables/table-definitions.js';
import type { Realm } from '../app/realm.js';
import type { RunningApp } from '../app/start-app.js';
import { hasTable, indexesOf, quote, type Catalog, type Index } from './catalog.js';
import type { Finding } from './finding.js';

/** Returns undefined if the app has a storage of its own, whose tables the module does not know. */
export async function checkTables(app: RunningApp, realm: Realm): Promise<Finding[] | undefined> {
  // Only the default realm can have the two optional modules.
  const features = {
    sessionRoutes: realm.options.needs.sessionDetails,
    recoveryCodes: realm.options.needs.recoveryCodes,
    autofill: !realm.name && app.hasModule('AutofillModule'),
    appAttest: !realm.name && app.hasModule('AppAttestModule'),
  };
  const catalog = realm.usesTypeOrm
    ? await (await import('../typeorm/data-source.js')).typeOrmCatalog(realm)
    : await sqlCatalog(realm, features);
  if (!catalog) return undefined;
  const findings: Finding[] = [];
  for (const kind of tablesOfFeatures(features))
    findings.push(...(await checkTable(catalog, kind)));
  return findings;
}

async function sqlCatalog(realm: Realm, features: object): Promise<Catalog | undefined> {
  const storage = await realm.get(PasskeyStorage);
  if (!(storage instanceof SqlStorage)) return undefined;
  const { database, layouts } = storage;
  const { dialect, schema } = database;
  const tablePrefix = layouts.nonces.name.slice(0, -tableName('nonces', realm.name).length);
  const options = Object.entries({ realm: realm.name, tablePrefix, schema, ...features })
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  const call = `migratePasskeyTables(pool${options.length > 0 ? `, { ${options.join(', ')} }` : ''})`;
  return {
    dialect,
    pathOf: (kind) => (schema ? `${schema}.` : '') + layouts[kind].name,
    query: async (sql, parameters) => (await database.run({ sql, parameters })).rows,
    howToCreate: () => `Call ${call}. If the app does so as it starts, start it.`,
  };
}

async function checkTable(catalog: Catalog, kind: TableKind): Promise<Finding[]> {
  const path = catalog.pathOf(kind);
  if (!(await hasTable(catalog, path))) {
    const problem = `The table ${path} is missing.`;
    return [{ name: 'missing-table', problem, fix: catalog.howToCreate(kind) }];
  }
  const existing = await indexesOf(catalog, path);
  return neededIndexes(kind)
    .filter((needed) => !existing.some((index) => serves(index, needed)))
    .map(({ columns, isUnique }) => {
      const indexName = quote(
        catalog,
        `${path.replace(/.*\./, '')}_${columns[0] ?? ''}`.slice(-63),
      );
      const list = columns.map((column) => quote(catalog, column)).join(', ');
      return {
        name: 'missing-index',
        problem: isUnique
          ? `${path} has no unique index on ${columns.join(', ')}, so it accepts duplicates that the module must refuse.`
          : `${path} has no index on ${columns.join(', ')}, so some queries read the whole table.`,
        fix: `CREATE ${isUnique ? 'UNIQUE ' : ''}INDEX ${indexName} ON ${quote(catalog, path)} (${list});`,
      };
    });
}

function neededIndexes(kind: TableKind): Index[] {
  const { columns, indexes } = TABLES[kind];
  return [{ fields: ['id'], isUnique: true }, ...indexes].map(({ fields, isUnique = false }) => ({
    columns: fields.map((field) => columns[field]?.name ?? field),
    isUnique,
  }));
}

/** The name does not matter, because Prisma and Drizzle choose their own. */
function serves(index: Index, needed: Index): boolean {
  const beginsAlike = needed.columns.every((column, place) => index.columns[place] === column);
  const isAsStrict = index.isUnique && index.columns.length === needed.columns.length;
  return beginsAlike && (!needed.isUnique || isAsStrict);
}
