import type { Type } from '@nestjs/common';
import type { ObjectLiteral } from 'typeorm';
import type { Database } from '../storage/typeorm/database/database.js';
import { ignoresCase } from '../storage/typeorm/database/dialect.js';
import {
  describeUserEntity,
  type UserEntityDescription,
} from '../storage/typeorm/relation/user-entity.js';
import { UserService } from './user.service.js';

/** A user entity whose name or email is under another property. */
export interface PasskeyUserEntity {
  entity: Type<object>;
  /**
   * The property with the name to display. It may be a getter.
   * @default 'name'
   */
  name?: string;
  /**
   * The column with the email, or whatever people sign in with.
   * @default 'email'
   */
  email?: string;
}

/** Users in the app's TypeORM entity. */
export class EntityUserService extends UserService {
  readonly areEntities = true;
  private described?: UserEntityDescription;
  private emailIgnoresCase?: boolean;

  constructor(
    private readonly database: Database,
    private readonly fields: Required<PasskeyUserEntity>,
  ) {
    super();
    database.check((dataSource) => (this.described = describeUserEntity(dataSource, fields)));
  }

  using(database: Database): UserService {
    return new EntityUserService(database, this.fields);
  }

  private get description(): UserEntityDescription {
    return (this.described ??= describeUserEntity(this.database.dataSource, this.fields));
  }

  get joined(): boolean {
    return this.description.canBeJoined;
  }

  protected fieldsOf(user: ObjectLiteral) {
    const { key, email } = this.description;
    const name = this.fields.name
      .split('.')
      .reduce<unknown>((value, part) => (value as ObjectLiteral | undefined)?.[part], user);
    return {
      id: key.getEntityValue(user) as unknown,
      name,
      email: email.getEntityValue(user) as unknown,
    };
  }

  protected loadById(id: string): Promise<object[]> {
    const { key } = this.description;
    return this.load(`account.${key.propertyPath} = :id`, { id: this.database.toStored(id, key) });
  }

  protected async loadByEmail(email: string): Promise<object[]> {
    const column = this.description.email;
    this.emailIgnoresCase ??= await this.database.run((runner) =>
      ignoresCase(runner, column, this.database.dataSource.options),
    );
    const path = `account.${column.propertyPath}`;
    const where = this.emailIgnoresCase ? `${path} = :email` : `LOWER(${path}) IN (:...spellings)`;
    const stored = this.storedFormOf(email);
    return this.load(stored === email ? where : `(${where} OR ${path} = :stored)`, {
      email,
      spellings: spellings(email),
      stored,
    });
  }

  /** A transformer may store something else, such as the encrypted address. */
  private storedFormOf(email: string): unknown {
    try {
      return this.database.toStored(email, this.description.email);
    } catch {
      // The transformer refuses what a client typed, so no row can hold it.
      return email;
    }
  }

  private load(where: string, parameters: ObjectLiteral): Promise<object[]> {
    // Find options, even empty ones, load the entity's eager relations as a repository would.
    // But a relation that has a query of its own would be read from the query cache, and hide a ban.
    const { cache } = this.database.dataSource.options;
    const options =
      typeof cache === 'object' && cache.alwaysEnabled
        ? ({ relationLoadStrategy: 'join' } as const)
        : {};
    return this.database
      .select<ObjectLiteral>(this.fields.entity, 'account', (query) =>
        query.setFindOptions(options).where(where, parameters),
      )
      .catch(this.database.noMatchIfUnrepresentable);
  }
}

/** Where `LOWER` knows only ASCII, other letters are tried as people store them: é, É, or É first. */
function spellings(email: string): string[] {
  const raised = [/^[^ -~]/gu, /(?<!\p{L})[^ -~]/gu, /[^ -~]/gu].map((letters) =>
    email.replace(letters, (letter) => letter.toUpperCase()),
  );
  return [...new Set([email, ...raised, email.normalize('NFD'), email.replaceAll('i\u0307', 'İ')])];
}
