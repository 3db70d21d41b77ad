import type { DataSource, EntityMetadata } from 'typeorm';
import { setupError } from '../../../core/errors/setup-error.js';
import type { PasskeyUserEntity } from '../../../core/options/user-entity-options.js';
import { dialectOf, type ColumnMetadata } from '../database/dialect.js';
import { entitiesOf } from '../entities/realm-entities.js';

/** Column types whose values TypeORM loads as a Buffer or a Date. */
const NEITHER_TEXT_NOR_NUMBER = /binary|blob|bytea|datetime|timestamp/;

/** The user entity of one realm. */
export type RealmUserEntity = Required<PasskeyUserEntity> & { realm: string | undefined };

/** The column in which a sign-up stores the name, if the entity has one of that name. */
export function nameColumnPathOf({ name }: RealmUserEntity): string {
  return typeof name === 'string' ? name : 'name';
}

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
  fields: RealmUserEntity,
): UserEntityDescription {
  const metadata = checkedMetadataOf(dataSource, fields);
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

function checkedMetadataOf(
  dataSource: DataSource,
  { entity, realm }: RealmUserEntity,
): EntityMetadata {
  if (!dataSource.hasMetadata(entity))
    throw setupError(`add ${entity.name} to the DataSource's entities.`);
  const metadata = dataSource.getMetadata(entity);
  const passkeys = dataSource.getMetadata(entitiesOf(realm).passkey);
  const decorator = realm ? `@HasPasskeys({ realm: '${realm}' })` : '@HasPasskeys()';
  if (passkeys.findRelationWithPropertyPath('user')?.inverseEntityMetadata !== metadata) {
    throw setupError(
      `put "${decorator} passkeys!: Passkey[]" on ${entity.name}, and on no other entity.`,
    );
  }
  const secondOwner = dataSource.entityMetadatas.find(
    (other) =>
      other.tablePath !== metadata.tablePath &&
      other.oneToManyRelations.some((relation) => relation.inverseEntityMetadata === passkeys),
  );
  if (secondOwner)
    throw setupError(
      `${decorator} belongs on ${entity.name} alone; remove it from ${secondOwner.name}.`,
    );
  return metadata;
}
