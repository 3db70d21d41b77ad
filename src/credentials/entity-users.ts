import type { Type } from '@nestjs/common';
import type { EntityMetadata, ObjectLiteral } from 'typeorm';
import type { Database } from '../database/database.js';
import { ignoresCase, type ColumnMetadata } from '../database/dialect.js';
import { noMatchIfUnrepresentable } from '../database/failures.js';
import { setupError } from '../options/readers.js';
import { Passkey } from './passkey.entity.js';
import { Users } from './users.js';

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
export class EntityUsers extends Users {
  readonly joined = true;
  private readonly key: ColumnMetadata;
  private readonly email: ColumnMetadata;
  private emailIgnoresCase?: boolean;

  constructor(
    private readonly database: Database,
    private readonly fields: Required<PasskeyUserEntity>,
  ) {
    super();
    const metadata = relatedMetadata(database, fields.entity);
    const [key, ...otherKeys] = metadata.primaryColumns;
    if (!key || otherKeys.length > 0)
      throw setupError(`${metadata.name} must have a single primary column.`);
    const email = metadata.findColumnWithPropertyPath(fields.email);
    if (!email?.isSelect) {
      throw setupError(
        `${metadata.name} has no selected column "${fields.email}"; set users: { entity: ${metadata.name}, email: '…' }.`,
      );
    }
    this.key = key;
    this.email = email;
  }

  protected fieldsOf(user: ObjectLiteral) {
    const name = this.fields.name
      .split('.')
      .reduce<unknown>((value, part) => (value as ObjectLiteral | undefined)?.[part], user);
    return {
      id: this.key.getEntityValue(user) as unknown,
      name,
      email: this.email.getEntityValue(user) as unknown,
    };
  }

  protected loadById(id: string): Promise<object[]> {
    return this.load(`account.${this.key.propertyPath} = :id`, { id });
  }

  protected async loadByEmail(email: string): Promise<object[]> {
    this.emailIgnoresCase ??= await ignoresCase(this.database.dataSource, this.email);
    const column = `account.${this.email.propertyPath}`;
    return this.emailIgnoresCase
      ? this.load(`${column} = :email`, { email })
      : this.load(`LOWER(${column}) IN (:...emails)`, { emails: spellings(email) });
  }

  private load(where: string, parameters: ObjectLiteral): Promise<object[]> {
    // Find options, though empty, load the entity's eager relations as a repository would.
    return this.database
      .select<ObjectLiteral>(this.fields.entity, 'account', (query) =>
        query.setFindOptions({}).where(where, parameters),
      )
      .catch(noMatchIfUnrepresentable);
  }
}

/** Where `LOWER` knows only ASCII, other letters are tried as people store them: é, É, or É first. */
function spellings(email: string): string[] {
  const raised = [/^[^ -~]/gu, /(?<!\p{L})[^ -~]/gu, /[^ -~]/gu].map((letters) =>
    email.replace(letters, (letter) => letter.toUpperCase()),
  );
  return [...new Set([email, ...raised, email.normalize('NFD'), email.replaceAll('i\u0307', 'İ')])];
}

function relatedMetadata({ dataSource }: Database, entity: Type<object>): EntityMetadata {
  if (!dataSource.hasMetadata(entity))
    throw setupError(`add ${entity.name} to the DataSource's entities.`);
  const metadata = dataSource.getMetadata(entity);
  const passkeys = dataSource.getMetadata(Passkey);
  if (passkeys.findRelationWithPropertyPath('user')?.inverseEntityMetadata !== metadata) {
    throw setupError(
      `put "@HasPasskeys() passkeys!: Passkey[]" on ${entity.name}, and on no other entity.`,
    );
  }
  const rival = dataSource.entityMetadatas.find(
    (other) =>
      other.tablePath !== metadata.tablePath &&
      other.oneToManyRelations.some((relation) => relation.inverseEntityMetadata === passkeys),
  );
  if (rival)
    throw setupError(
      `@HasPasskeys() belongs on ${entity.name} alone; remove it from ${rival.name}.`,
    );
  return metadata;
}
