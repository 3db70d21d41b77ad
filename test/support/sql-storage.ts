import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import { migratePasskeyTables, PasskeyModule, sqlStorage } from 'nestjs-passkey/sql';
import pg from 'pg';
import { DataSource } from 'typeorm';
import { createUsers } from './migrations.js';

export const ALL_FEATURES = {
  sessionRoutes: true,
  recoveryCodes: true,
  autofill: true,
  appAttest: true,
};

/** The driver's own pool or database, which a DataSource has opened. */
export const poolOf = ({ driver }) => driver.master ?? driver.pool ?? driver.databaseConnection;

/** Runs a statement on a driver's own connection, with `?` for each value. */
export function runOn(connection, sql, values = []) {
  if (connection.pragma) return connection.prepare(sql).run(values);
  if (connection.promise) return connection.promise().query(sql, values);
  let count = 0;
  return connection.query(
    connection.execute ? sql : sql.replaceAll('?', () => `$${++count}`),
    values,
  );
}

/**
 * Sets up an app that keeps its passkeys in the SQL storage. The test still has a DataSource, with which it
 * keeps the users and looks at the rows. The module gets only the driver's pool, and a user provider.
 */
export async function sqlStorageApp({ orm, users, options, isNewDatabase, onStatement }) {
  const dataSource = await new DataSource({
    ...orm,
    logger: undefined,
    synchronize: false,
  }).initialize();
  const pool = poolOf(dataSource);
  if (isNewDatabase) {
    const runner = dataSource.createQueryRunner();
    await new (createUsers())().up(runner).finally(() => runner.release());
    await migratePasskeyTables(pool, { ...ALL_FEATURES, sessionRoutes: !!options.sessionRoutes });
  }
  listenToStatements(pool, onStatement);

  const repository = users && dataSource.getRepository(users);
  const table = repository && dataSource.driver.escape(repository.metadata.tableName);
  class Users {
    findById = (id) => (/^\d{1,9}$/.test(id) ? repository.findOneBy({ id }) : undefined);
    findByEmail = async (email) =>
      (await repository.find()).find((user) => user.email.toLowerCase().normalize() === email);
  }
  class SignUp {
    async create({ email, name }, connection) {
      const insert = `INSERT INTO ${table} (email, name) VALUES (?, ?)`;
      const result = await runOn(
        connection,
        connection.escapeLiteral ? `${insert} RETURNING id` : insert,
        [email, name],
      );
      return {
        id: result.lastInsertRowid ?? result.rows?.[0].id ?? result[0].insertId,
        email,
        name,
      };
    }
  }
  class ChangeEmail {
    change = ({ id }, email, connection) =>
      runOn(connection, `UPDATE ${table} SET email = ? WHERE id = ?`, [email, id]);
  }
  class DeleteAccount {
    delete = ({ id }, connection) => runOn(connection, `DELETE FROM ${table} WHERE id = ?`, [id]);
  }
  const passkeyModule = PasskeyModule.forRoot({
    users: Users,
    storage: sqlStorage(pool),
    ...options,
    ...(options.signUp === true && { signUp: SignUp }),
    ...(options.changeEmail === true && { changeEmail: ChangeEmail }),
    ...(options.deleteAccount === true && { deleteAccount: DeleteAccount }),
  });
  const dataSourceModule = {
    module: class DataSourceModule {
      onApplicationShutdown = () => dataSource.destroy();
    },
    global: true,
    providers: [{ provide: DataSource, useValue: dataSource }],
    exports: [DataSource],
  };
  return [dataSourceModule, passkeyModule];
}

/** Opens a pool as an app does, with the driver alone. */
export function openPool({ options: { type, url, database } }, settings = {}) {
  if (type === 'postgres')
    return new pg.Pool({ connectionString: url, ...settings }).on('error', () => undefined);
  if (type === 'mysql') return mysql.createPool({ uri: url, ...settings });
  return new Sqlite(database);
}

export const closePool = (pool) => (pool.pragma ? pool.close() : pool.end());

function listenToStatements(pool, onStatement) {
  const watched = new WeakSet();
  const watch = (target, method) => {
    if (watched.has(target)) return;
    watched.add(target);
    const original = target[method].bind(target);
    target[method] = (statement, ...rest) => {
      const sql = statement.text ?? statement.sql ?? statement;
      // The tests know statements as TypeORM writes them. Those of the user provider are left out.
      if (sql.includes('passkey_')) onStatement(sql.replace(/^\w+/, (verb) => verb.toUpperCase()));
      return original(statement, ...rest);
    };
  };
  if (pool.pragma) watch(pool, 'prepare');
  else pool.on('acquire', (connection) => watch(connection, 'query'));
}
