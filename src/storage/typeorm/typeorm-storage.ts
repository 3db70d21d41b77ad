import type { EntityManager } from 'typeorm';
import type { PasskeyUserEntity } from '../../options/user-entity-options.js';
import type { PasskeyStorage } from '../passkey-storage.js';
import type { StatementOptions } from '../tables/batched-queries.js';
import { TableStorage } from '../tables/table-storage.js';
import type { Database } from './database/database.js';
import { TypeOrmTables } from './typeorm-tables.js';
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
