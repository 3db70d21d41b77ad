// The public `using(manager)` methods take TypeORM's handle of a transaction. Outside the TypeORM folders the
// code only passes that handle on, and gets its type from here.
export type { EntityManager } from 'typeorm';
