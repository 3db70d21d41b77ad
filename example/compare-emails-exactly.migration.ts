import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * MySQL's usual collations take `ä` and `a` for the same letter, so `jose@exämple.com` would block
 * `jose@example.com`. Letter case still does not matter, because the app stores emails in lower case.
 */
export class CompareEmailsExactly implements MigrationInterface {
  readonly name = 'CompareEmailsExactly1798156800000';

  async up(runner: QueryRunner): Promise<void> {
    if (runner.dataSource.options.type === 'mysql')
      await runner.query(
        'ALTER TABLE users MODIFY email varchar(255) COLLATE utf8mb4_bin NOT NULL',
      );
  }

  async down(runner: QueryRunner): Promise<void> {
    if (runner.dataSource.options.type === 'mysql')
      await runner.query('ALTER TABLE users MODIFY email varchar(255) NOT NULL');
  }
}
