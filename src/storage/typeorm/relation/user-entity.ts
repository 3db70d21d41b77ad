import type { Type } from '@nestjs/common';
import type { DataSource, EntityMetadata } from 'typeorm';
import { setupError } from '../../../errors/setup-error.js';
import { Passkey } from '../../passkey.js';
import { dialectOf, type ColumnMetadata } from '../database/dialect.js';

/** Column types whose values TypeORM loads as a Buffer or a Date. */
const NEITHER_TEXT_NOR_NUMBER = /binary|blob|bytea|datetime|timestamp/;

/** What the module needs to know about the app's user entity. */
export interface UserEntityDescription {
  idColumn: ColumnMetadata;
  emailColumn: ColumnMetadata;
  /**
   * Whether a join from a passkey loads the same user object as `findOne` does. In a join, TypeORM loads only
   * the first level of eager relations. So a user entity that has eager relations needs a query of its own.
   */
  canBeJoined: boolean;
}

/** This function throws an error that names the reason, if the module cannot work with this entity. */
export function describeUserEntity(
  dataSource: DataSource,
  fields: { entity: Type<object>; email: string },
): UserEntityDescription {
  const metadata = checkedMetadataOf(dataSource, fields.entity);
  const key = idColumnOf(dataSource, metadata);
  const email = metadata.findColumnWithPropertyPath(fields.email);
  if (!email?.isSelect) {
    throw setupError(
      `${metadata.name} has no selected column "${fields.email}"; set users: { entity: ${metadata.name}, email: '…' }.`,
    );
  }
  return { idColumn: key, emailColumn: email, canBeJoined: metadata.eagerRelations.length === 0 };
}

function idColumnOf(
  { driver, options }: DataSource,
  { name, primaryColumns }: EntityMetadata,
): ColumnMetadata {
  const [key, ...otherKeys] = primaryColumns;
  if (!key || otherKeys.length > 0) throw setupError(`${name} must have a single primary column.`);
  const path = `${name}.${key.propertyPath}`;
  if (!key.isSelect) throw setupError(`${path} has select: false, so a loaded user has no id.`);
  if (!key.transformer && NEITHER_TEXT_NOR_NUMBER.test(driver.normalizeType(key)))
    throw setupError(`${path} must be text or a whole number; a transformer can make it one.`);
  // `user_id` would get another precision than this embedded column has, so MySQL would never find the two
  // equal.
  const isOtherDecimal = driver.normalizeType(key) === 'decimal' && (key.precision ?? 10) !== 10;
  if (key.embeddedMetadata && isOtherDecimal && dialectOf(options) === 'mysql')
    throw setupError(`${path} is a decimal in an embedded class; declare it on ${name} itself.`);
  return key;
}

function checkedMetadataOf(dataSource: DataSource, entity: Type<object>): EntityMetadata {
  if (!dataSource.hasMetadata(entity))
    throw setupError(`add ${entity.name} to the DataSource's entities.`);
  const metadata = dataSource.getMetadata(entity);
  const passkeys = dataSource.getMetadata(Passkey);
  if (passkeys.findRelationWithPropertyPath('user')?.inverseEntityMetadata !== metadata) {
    throw setupError(
      `put "@HasPasskeys() passkeys!: Passkey[]" on ${entity.name}, and on no other entity.`,
    );
  }
  const secondOwner = dataSource.entityMetadatas.find(
    (other) =>
      other.tablePath !== metadata.tablePath &&
      other.oneToManyRelations.some((relation) => relation.inverseEntityMetadata === passkeys),
  );
  if (secondOwner)
    throw setupError(
      `@HasPasskeys() belongs on ${entity.name} alone; remove it from ${secondOwner.name}.`,
    );
  return metadata;
}
