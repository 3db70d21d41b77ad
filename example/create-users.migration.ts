import { Table, type MigrationInterface, type QueryRunner } from 'typeorm';

export class CreateUsers implements MigrationInterface {
  readonly name = 'CreateUsers1797811200000';

  async up(runner: QueryRunner): Promise<void> {
    const { driver } = runner.dataSource;
    const text = { type: driver.normalizeType({ type: String }), length: '255' };
    const table = new Table({
      name: 'users',
      columns: [
        {
          name: 'id',
          type: driver.normalizeType({ type: Number }),
          isPrimary: true,
          isGenerated: true,
          generationStrategy: 'increment',
        },
        { name: 'name', ...text },
        { name: 'email', ...text },
        { name: 'passwordHash', ...text },
        { name: 'banned', type: driver.normalizeType({ type: Boolean }) },
      ],
      indices: [{ columnNames: ['email'], isUnique: true }],
    });
    await runner.createTable(table, true);
    // A login by email looks for LOWER(email), except under MySQL's case-insensitive collations.
    if (runner.dataSource.options.type !== 'mysql')
      await runner.query('CREATE INDEX users_lower_email ON users (LOWER(email))');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.dropTable('users');
  }
}
