import type { DataSource, EntityMetadata } from 'typeorm';

/** Finds the entity of one of the package's tables. `name` is without the DataSource's `entityPrefix`. */
export function findEntityOfTable(
  dataSource: DataSource,
  name: string,
): EntityMetadata | undefined {
  return dataSource.entityMetadatas.find(({ givenTableName }) => givenTableName === name);
}
