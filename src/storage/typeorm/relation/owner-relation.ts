import type { Type } from '@nestjs/common';
import { getMetadataArgsStorage, JoinColumn, ManyToOne, type ColumnOptions } from 'typeorm';

// The package's entities are written before the app's user entity is known. So when `@HasPasskeys()` runs,
// this file edits what TypeORM's decorators have recorded, and makes each `user_id` a foreign key to that
// entity.

type Class = object & { name: string; prototype?: unknown };

function isSameOrSubclass(candidate: unknown, base: unknown): boolean {
  return candidate === base || Object.prototype.isPrototypeOf.call(base, candidate as object);
}

/** The class with `@HasPasskeys()` may be an abstract base class. This returns the entity that extends it. */
function entityOf(decorated: Class): Class {
  const table = getMetadataArgsStorage().tables.find(({ target }) =>
    isSameOrSubclass(target, decorated),
  );
  return typeof table?.target === 'function' ? table.target : decorated;
}

/** The options of a class's primary column, which may be in one of its embedded classes. */
function primaryColumnOf(type: unknown): ColumnOptions | undefined {
  const { columns, embeddeds } = getMetadataArgsStorage();
  const isDeclaredOnIt = ({ target }: { target: unknown }) => isSameOrSubclass(type, target);
  const own = columns.find((column) => isDeclaredOnIt(column) && column.options.primary);
  if (own) return own.options;
  const embedded = embeddeds
    .filter(isDeclaredOnIt)
    .map((entry) => primaryColumnOf(entry.type()))
    .find(Boolean);
  if (!embedded) return undefined;
  // For an embedded primary column, copy only what `user_id` needs in order to work. Do not copy a varchar's
  // length: 0.1.0 used the default length, and TypeORM changes a length by dropping the column with its data.
  const { unsigned, transformer, length } = embedded;
  const isFixedLength = ['char', 'character', 'binary'].some((name) => name === embedded.type);
  return { type: embedded.type, unsigned, transformer, length: isFixedLength ? length : undefined };
}

/**
 * The options that `user_id` must share with the primary column it refers to. TypeORM itself would copy only
 * the type.
 */
function keyOptions(owner: Class): ColumnOptions {
  const { type, length, unsigned, charset, collation, precision, scale, transformer } =
    primaryColumnOf(owner) ?? {};
  return {
    name: 'user_id',
    type,
    length,
    unsigned,
    charset,
    collation,
    precision,
    scale,
    transformer,
  };
}

/** Each realm's class with `@HasPasskeys()`, and the entities whose rows belong to the users of that class. */
const owners = new Map<string | undefined, Class>();
const owned: { entity: Type<object>; realm: string | undefined }[] = [];

/** `@HasPasskeys()` calls this. The optional modules' entities may be loaded before that or after it. */
export function setOwner(decorated: Class, realm: string | undefined): void {
  owners.set(realm, decorated);
  for (const entry of owned) if (entry.realm === realm) relateToOwner(entry.entity, decorated);
}

/** Ties the rows of an optional feature's entity to their user, so that deleting the user deletes them. */
export function belongsToOwner(entity: Type<object>, realm?: string): void {
  owned.push({ entity, realm });
  const owner = owners.get(realm);
  if (owner) relateToOwner(entity, owner);
}

/**
 * Turns the entity's `userId` column into a foreign key to the decorated class, with ON DELETE CASCADE. That
 * class is read only when TypeORM asks, because its other decorators may not have run yet.
 */
export function relateToOwner(entity: Type<object>, decorated: Class, inverseSide?: string): void {
  const { columns, relations } = getMetadataArgsStorage();
  const column = columns.find(
    ({ target, propertyName }) => target === entity && propertyName === 'userId',
  );
  Object.defineProperty(column, 'options', { get: () => keyOptions(entityOf(decorated)) });

  const earlier = relations.findIndex(
    ({ target, propertyName }) => target === entity && propertyName === 'user',
  );
  if (earlier >= 0) relations.splice(earlier, 1);
  else JoinColumn({ name: 'user_id' })(entity.prototype as object, 'user');
  // Give TypeORM the name of the class, and not the class. Each DataSource then finds its own class of that
  // name.
  const target = () => entityOf(decorated).name as unknown as Type<object>;
  ManyToOne(target, inverseSide, {
    nullable: false,
    onDelete: 'CASCADE',
    persistence: false,
  })(entity.prototype as object, 'user');
}
