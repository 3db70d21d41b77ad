// The example's database, for TypeORM's CLI: npm run typeorm -- migration:run
import { DataSource } from 'typeorm';
import { databaseOptions } from './example/database.js';

export default new DataSource(databaseOptions());
