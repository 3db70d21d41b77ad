import type { Type } from '@nestjs/common';
import {
  Column,
  Entity,
  Index,
  JoinColumn,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type ColumnOptions,
  type DataSource,
  type EntityMetadata,
  type ValueTransformer,
} from 'typeorm';
import {
  tableName,
  TABLES,
  TIME,
  type ColumnDefinition,
  type TableKind,
  type ValueFormat,
} from '../../tables/table-definitions.js';

/** Makes an empty class. TypeORM tells entities apart by their names, so each needs one of its own. */
export function namedClass(name: string): Type<object> {
  // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- `defineEntity` adds the columns
  return Object.defineProperty(class {}, 'name', { value: name });
}

/** Puts TypeORM's decorators on a class, so that it is the entity of one of the package's tables. */
export function defineEntity(entity: Type<object>, kind: TableKind, realm?: string): Type<object> {
  const prototype = entity.prototype as object;
  const { columns, indexes } = TABLES[kind];
  for (const [field, column] of Object.entries(columns)) {
    const options = toColumnOptions(column);
    if (field !== 'id') Column(options)(prototype, field);
    else if (column.type === 'int')
      PrimaryGeneratedColumn({ name: 'id', type: 'int' })(prototype, field);
    else PrimaryColumn({ ...options, nullable: false })(prototype, field);
  }
  for (const { fields, isUnique } of indexes) Index(fields, { unique: isUnique })(entity);
  Entity(tableName(kind, realm))(entity);
  return entity;
}

/** Gives an entity the relation `property`, so that its row is deleted together with that of `parent`. */
export function relateToParent(
  entity: Type<object>,
  property: string,
  { parent, column }: { parent: Type<object>; column: string },
): void {
  const prototype = entity.prototype as object;
  ManyToOne(() => parent, { nullable: false, onDelete: 'CASCADE', persistence: false })(
    prototype,
    property,
  );
  JoinColumn({ name: column })(prototype, property);
}

function toColumnOptions({
  name,
  type,
  length,
  format,
  isHidden,
}: ColumnDefinition): ColumnOptions {
  return {
    name,
    type,
    ...(length && { length }),
    ...(isHidden && { select: false }),
    ...(format && { transformer: toTransformer(format) }),
  };
}

/** TypeORM also passes null and undefined to a transformer. Only a time has a stored form for null. */
function toTransformer(format: ValueFormat): ValueTransformer {
  if (format === TIME) return TIME;
  const isEmpty = (value: unknown) => value === null || value === undefined;
  return {
    to: (value: unknown) => (isEmpty(value) ? value : format.to(value as never)),
    from: (stored: unknown) => (isEmpty(stored) ? stored : format.from(stored as never)),
  };
}

/** Finds the entity of one of the package's tables. `name` is without the DataSource's `entityPrefix`. */
export function findEntityOfTable(
  dataSource: DataSource,
  name: string,
): EntityMetadata | undefined {
  return dataSource.entityMetadatas.find(({ givenTableName }) => givenTableName === name);
}
