import { Table, type MigrationInterface, type QueryRunner } from 'typeorm';

export class CreateMembers implements MigrationInterface {
  readonly name = 'CreateMembers1798156800001';

  async up(runner: QueryRunner): Promise<void> {
    const { driver, options } = runner.dataSource;
    const isMysql = options.type === 'mysql';
    const text = { type: driver.normalizeType({ type: String }), length: '255' };
    const table = new Table({
      name: 'members',
      columns: [
        {
          name: 'id',
          type: driver.normalizeType({ type: Number }),
          isPrimary: true,
          isGenerated: true,
          generationStrategy: 'increment',
        },
        { name: 'name', ...text },
        // MySQL's usual collations would take `josé@` and `jose@` for the same address.
        { name: 'email', ...text, collation: isMysql ? 'utf8mb4_bin' : undefined },
      ],
      indices: [{ columnNames: ['email'], isUnique: true }],
    });
    await runner.createTable(table, true);
    // A login by email looks for LOWER(email). MariaDB has no index on an expression.
    if (!isMysql)
      await runner.query(
        'CREATE INDEX IF NOT EXISTS members_lower_email ON members (LOWER(email))',
      );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('members');
  }
}
