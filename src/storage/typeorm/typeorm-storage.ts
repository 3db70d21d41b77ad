import type { EntityManager, EntityTarget, FindOptionsRelations, ObjectLiteral } from 'typeorm';
import type { PasskeyUserEntity } from '../../core/options/user-entity-options.js';
import type { PasskeyStorage } from '../passkey-storage.js';
import type { StatementOptions } from '../tables/batched-queries.js';
import { tableName, type Rows, type TableKind } from '../tables/table-definitions.js';
import { TableStorage } from '../tables/table-storage.js';
import type { Id, Table, Tables } from '../tables/table.js';
import type { Database } from './database/database.js';
import { dialectOf } from './database/dialect.js';
import { prepareSelect } from './internals/prepared-select.js';
import { TypeOrmTable } from './typeorm-table.js';
import { TypeOrmUserStore } from './typeorm-user.store.js';

interface TypeOrmStorageOptions extends StatementOptions {
  realm: string | undefined;
  /** This field is undefined if the app's users come from a user provider. */
  userEntity: Required<PasskeyUserEntity> | undefined;
}

/** The storage contract, on the app's TypeORM DataSource. */
export class TypeOrmStorage extends TableStorage {
  /** @internal */
  override readonly users: TypeOrmUserStore | undefined;

  constructor(
    private readonly database: Database,
    private readonly options: TypeOrmStorageOptions,
  ) {
    const { realm, userEntity } = options;
    const users = userEntity && new TypeOrmUserStore(database, { ...userEntity, realm });
    super(database, new TypeOrmTables(database, realm, users), options, !!users);
    this.users = users;
  }

  /** A DataSource that is not open yet, or has no tables, has other ways to say so. */
  async onApplicationBootstrap(): Promise<void> {
    await this.users?.warnOfSlowLookUps().catch(() => undefined);
  }

  using(manager: EntityManager): PasskeyStorage {
    return new TypeOrmStorage(this.database.using(manager), this.options);
  }
}

/** The tables of one realm, through the app's TypeORM DataSource. */
class TypeOrmTables implements Tables {
  private readonly passkeysBy;
  readonly findTokens;

  constructor(
    private readonly database: Database,
    private readonly realm: string | undefined,
    users: TypeOrmUserStore | undefined,
  ) {
    const owner = () => (users?.canBeJoined ? { user: true } : {});
    this.passkeysBy = {
      id: this.lookUp('credentials', 'id', owner),
      credentialHash: this.lookUp('credentials', 'credentialHash', owner, ['publicKey']),
    };
    this.findTokens = this.lookUp('tokens', 'id', () => ({
      passkey: users?.canBeJoined ? owner() : true,
    }));
  }

  /** `Connection` has refused any other driver at start-up. */
  get dialect(): Tables['dialect'] {
    return dialectOf(this.database.dataSource.options) ?? 'sqlite';
  }

  get joinsCallersTransaction(): boolean {
    return this.database.joinsCallersTransaction;
  }

  table<Kind extends TableKind>(kind: Kind): Table<Rows[Kind]> {
    return new TypeOrmTable(this.database, () => this.entityOf(kind));
  }

  findPasskeys(field: 'id' | 'credentialHash', values: Id[]): Promise<Rows['credentials'][]> {
    return this.passkeysBy[field](values);
  }

  findSessionDetails(passkeyIds: number[]): Promise<Rows['session_details'][]> {
    return this.database.select(this.entityOf('session_details'), 'details', (query) =>
      query
        .innerJoin('details.token', 'token')
        .where('token.passkeyId IN (:...passkeyIds)', { passkeyIds }),
    );
  }

  private entityOf<Kind extends TableKind>(kind: Kind): EntityTarget<Rows[Kind]> {
    return this.database.entityOfTable(tableName(kind, this.realm));
  }

  /** Makes a function that finds rows by a unique field, together with their relations. */
  private lookUp<Kind extends TableKind>(
    kind: Kind,
    field: string,
    relations: () => FindOptionsRelations<ObjectLiteral>,
    hiddenFields: string[] = [],
  ): (values: Id[]) => Promise<Rows[Kind][]> {
    const prepare = () =>
      prepareSelect(
        this.database.dataSource
          .createQueryBuilder(this.entityOf(kind), 'found')
          .setFindOptions({
            relations: relations() as FindOptionsRelations<Rows[Kind]>,
            relationLoadStrategy: 'join',
          })
          .addSelect(hiddenFields.map((hidden) => `found.${hidden}`))
          .where(`found.${field} IN (:...values)`)
          .cache(false),
      );
    // The query is prepared at its first use, because the DataSource may not be initialized before that.
    let select: ReturnType<typeof prepare> | undefined;
    return (values) => this.database.run((runner) => (select ??= prepare())(runner, { values }));
  }
}
