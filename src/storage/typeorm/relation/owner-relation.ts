import type { Type } from '@nestjs/common';
import { getMetadataArgsStorage, JoinColumn, ManyToOne, type ColumnOptions } from 'typeorm';

type Class = object & { name: string; prototype?: unknown };

function isSameOrSubclass(candidate: unknown, base: unknown): boolean {
  return candidate === base || Object.prototype.isPrototypeOf.call(base, candidate as object);
}

/** The entity behind a decorated class, which may be an abstract base of it. */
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
  // Of an embedded key, only what `user_id` cannot work without. Existing tables have the default length for
  // other types, and TypeORM changes a length by dropping the column with its data.
  const { unsigned, transformer, length } = embedded;
  const isFixedLength = ['char', 'character', 'binary'].some((name) => name === embedded.type);
  return { type: embedded.type, unsigned, transformer, length: isFixedLength ? length : undefined };
}

/** What a foreign key must share with its key. TypeORM copies only the type to a declared column. */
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

let owner: Class | undefined;
const owned = new Set<Type<object>>();

/** Called by `@HasPasskeys()`. Entities of other modules may be loaded before it, or after. */
export function setOwner(decorated: Class): void {
  owner = decorated;
  for (const entity of owned) relateToOwner(entity, decorated);
}

/** Makes another module's rows go with their user, as passkeys do. */
export function belongsToOwner(entity: Type<object>): void {
  owned.add(entity);
  if (owner) relateToOwner(entity, owner);
}

/**
 * Turns the entity's `userId` column into a cascading foreign key to the decorated class.
 * All is read lazily, since that class's other decorators may not have run yet.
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
  // By name, so that each DataSource in a process finds its own class of that name.
  const target = () => entityOf(decorated).name as unknown as Type<object>;
  ManyToOne(target, inverseSide, {
    nullable: false,
    onDelete: 'CASCADE',
    persistence: false,
  })(entity.prototype as object, 'user');
}
