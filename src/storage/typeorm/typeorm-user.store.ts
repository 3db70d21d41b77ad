import { Logger } from '@nestjs/common';
import type { EntityManager, ObjectLiteral } from 'typeorm';
import { idToString, userIsGone } from '../../core/users/account.js';
import type { UserFields, WritableUserStore } from '../user.store.js';
import type { Database } from './database/database.js';
import { dialectOf, ignoresCase, type ColumnMetadata } from './database/dialect.js';
import {
  describeUserEntity,
  nameColumnPathOf,
  type RealmUserEntity,
  type UserEntityDescription,
} from './relation/user-entity.js';

const MANY_USERS = 10_000;

/** Each transaction has a store of its own, so the answer is kept here, and asked for only once. */
const ignoresCaseByColumn = new WeakMap<ColumnMetadata, boolean>();

/** Reads and writes users in the app's own TypeORM entity. */
export class TypeOrmUserStore implements WritableUserStore {
  private knownDescription?: UserEntityDescription;

  constructor(
    private readonly database: Database,
    private readonly options: RealmUserEntity,
  ) {
    database.checkSetup(
      (dataSource) => (this.knownDescription = describeUserEntity(dataSource, options)),
    );
  }

  /** Whether a user can be loaded in the same query as their passkey. */
  get canBeJoined(): boolean {
    return this.description.canBeJoined;
  }

  fieldsOf(user: ObjectLiteral): UserFields {
    const { idColumn, emailColumn } = this.description;
    const { name } = this.options;
    return {
      id: idColumn.getEntityValue(user),
      email: emailColumn.getEntityValue(user),
      // The app's function runs only if the name is wanted. Elsewhere, `user` may hold nothing but an id.
      get name() {
        if (typeof name === 'function') return name(user);
        // The name need not be a column. It can be a getter, or a path such as `profile.name`.
        return name
          .split('.')
          .reduce<unknown>((value, part) => (value as ObjectLiteral | undefined)?.[part], user);
      },
    };
  }

  findById(id: string): Promise<object[]> {
    const { idColumn } = this.description;
    return this.load(`account.${idColumn.propertyPath} = :id`, {
      id: this.database.toStored(id, idColumn),
    });
  }

  async findByEmail(email: string): Promise<object[]> {
    const path = `account.${this.description.emailColumn.propertyPath}`;
    const where = await this.hasEmail(path, ':email');
    const users = new Map<unknown, object>();
    // Each spelling gets a query of its own. One that does not fit the column's character set fails the whole
    // query, and must not hide a match of another spelling.
    for (const spelling of likelySpellingsOf(email)) {
      const stored = this.storedFormOf(spelling);
      const condition = stored === spelling ? where : `(${where} OR ${path} = :stored)`;
      for (const user of await this.load(condition, { email: spelling, stored }))
        users.set(this.fieldsOf(user).id, user);
    }
    return [...users.values()];
  }

  /** It compares as the column's unique index does, which on MySQL usually ignores accents. */
  async wouldRefuseEmail(email: string): Promise<boolean> {
    const { emailColumn } = this.description;
    const { uniques, indices } = emailColumn.entityMetadata;
    const isUnique = [
      ...uniques,
      ...indices.filter((index) => index.isUnique && !index.where),
    ].some(({ columns }) => columns.length === 1 && columns[0] === emailColumn);
    if (!isUnique) return false;
    const rows = await this.database
      .select<ObjectLiteral>(this.options.entity, 'account', (query) =>
        query.withDeleted().where(`account.${emailColumn.propertyPath} = :email`, {
          email: this.storedFormOf(email),
        }),
      )
      .catch(this.database.noRowsIfValueDoesNotFit);
    return rows.length > 0;
  }

  /** It saves an instance of the entity, so that the app's initial values, listeners and subscribers apply. */
  create({ email, name }: { email: string; name: string }): Promise<object> {
    return this.database.run(({ manager }) => {
      const user = manager.getRepository<ObjectLiteral>(this.options.entity).create();
      const { emailColumn } = this.description;
      const nameColumn = emailColumn.entityMetadata.findColumnWithPropertyPath(
        nameColumnPathOf(this.options),
      );
      emailColumn.setEntityValue(user, email);
      if (nameColumn && nameColumn !== emailColumn) nameColumn.setEntityValue(user, name);
      return manager.save(user);
    }, 'write');
  }

  setEmail(id: string, email: string): Promise<void> {
    return this.changeEntity(id, (manager, user) => {
      this.description.emailColumn.setEntityValue(user, email);
      return manager.save(user);
    });
  }

  /** An entity that has a `@DeleteDateColumn()` is soft-deleted. */
  remove(id: string): Promise<void> {
    const { deleteDateColumn } = this.description.idColumn.entityMetadata;
    return this.changeEntity(id, (manager, user) =>
      deleteDateColumn ? manager.softRemove(user) : manager.remove(user),
    );
  }

  /** The look-up by email is open to anyone, so it must not read a whole table. */
  async warnOfSlowLookUps(): Promise<void> {
    const { emailColumn } = this.description;
    const { driver, options } = this.database.dataSource;
    const table = this.database.tableOf(this.options.entity);
    const column = driver.escape(emailColumn.databaseName);
    const query = (sql: string) =>
      this.database.run((runner) => runner.query(sql) as Promise<unknown[]>);
    if ((await query(`SELECT 1 FROM ${table} LIMIT 1 OFFSET ${MANY_USERS}`)).length === 0) return;
    const where = await this.hasEmail(column, "'a@b.example'");
    const explain = dialectOf(options) === 'sqlite' ? 'EXPLAIN QUERY PLAN' : 'EXPLAIN';
    const plan = await query(`${explain} SELECT * FROM ${table} WHERE ${where}`);
    // These are the words of PostgreSQL, MySQL and SQLite for reading every row.
    if (!/Seq Scan|"type":"ALL"|"SCAN /.test(JSON.stringify(plan))) return;
    const key = where.startsWith('LOWER') ? `(LOWER(${column}))` : column;
    new Logger('Passkey').warn(
      `Each look-up of a user by email reads the whole table. Add an index: CREATE INDEX users_by_email ON ${table} (${key}). MariaDB has no index on an expression, so there give the column a collation that ends in _ci.`,
    );
  }

  /** It works on a loaded instance, so that the app's listeners and subscribers apply. */
  private async changeEntity(
    id: string,
    change: (manager: EntityManager, user: ObjectLiteral) => Promise<unknown>,
  ): Promise<void> {
    const users = await this.findById(id);
    const user = users.find((found) => idToString(this.fieldsOf(found).id) === id);
    if (!user) throw userIsGone();
    await this.database.run(({ manager }) => change(manager, user), 'write');
  }

  /** The condition that a column holds an email, in any letter case. */
  private async hasEmail(column: string, value: string): Promise<string> {
    const { emailColumn } = this.description;
    const isCaseIgnored =
      ignoresCaseByColumn.get(emailColumn) ??
      (await this.database.run((runner) =>
        ignoresCase(runner, emailColumn, this.database.dataSource.options),
      ));
    ignoresCaseByColumn.set(emailColumn, isCaseIgnored);
    return isCaseIgnored ? `${column} = ${value}` : `LOWER(${column}) = LOWER(${value})`;
  }

  private get description(): UserEntityDescription {
    return (this.knownDescription ??= describeUserEntity(this.database.dataSource, this.options));
  }

  /** The column's transformer may store something other than the email, such as its encrypted form. */
  private storedFormOf(email: string): unknown {
    try {
      return this.database.toStored(email, this.description.emailColumn);
    } catch {
      // The transformer refuses what the client typed, so no row can hold it.
      return email;
    }
  }

  private load(where: string, parameters: ObjectLiteral): Promise<object[]> {
    // Setting find options, even empty ones, makes TypeORM load the entity's eager relations. If the app
    // caches every query, those relations must be joined. A separate query for one of them would be answered
    // from the cache, and could hide that the user has just been banned.
    const { cache } = this.database.dataSource.options;
    const cachesEveryQuery = typeof cache === 'object' && cache.alwaysEnabled;
    const findOptions = cachesEveryQuery ? ({ relationLoadStrategy: 'join' } as const) : {};
    return this.database
      .select<ObjectLiteral>(this.options.entity, 'account', (query) =>
        query.setFindOptions(findOptions).where(where, parameters),
      )
      .catch(this.database.noRowsIfValueDoesNotFit);
  }
}

/**
 * Databases disagree with JavaScript about letters outside ASCII. Some leave a stored É as it is in `LOWER`,
 * and some tell é from an e with a separate accent. So this returns the forms in which such an email is
 * likely to be stored. An email in plain ASCII has only one.
 */
function likelySpellingsOf(email: string): string[] {
  // These match a character outside ASCII: at the start of the email, at the start of a word, and anywhere.
  const withCapitals = [/^[^ -~]/gu, /(?<!\p{L})[^ -~]/gu, /[^ -~]/gu].map((letters) =>
    email.replace(letters, (letter) => letter.toUpperCase()),
  );
  const withSeparateAccents = email.normalize('NFD');
  const withTurkishCapitalI = email.replaceAll('i\u0307', 'İ');
  return [...new Set([email, ...withCapitals, withSeparateAccents, withTurkishCapitalI])];
}
