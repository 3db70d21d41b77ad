import { Module } from '@nestjs/common';
import { ModulesContainer, NestFactory } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { prepareSelect } from '../../src/storage/typeorm/internals/prepared-select.js';
import { typeOrmModuleConfigs } from '../../src/storage/typeorm/internals/typeorm-module-options.js';
import { withApp } from '../support/app.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

// If one of these tests fails after an upgrade, TypeORM or @nestjs/typeorm has changed something that
// src/storage/typeorm/internals/ relies on.

it("TypeORM's getMany runs the SQL that getQuery gives, and does not build it again", () =>
  withApp({ engine: SQLITE, users: User }, async (app) => {
    const people = [await app.signUp(), await app.signUp()];
    const builder = app.dataSource.createQueryBuilder(User, 'user').where('user.id = :id');
    const sql = `${builder.getQuery()} /* prepared */`;
    const select = prepareSelect(Object.assign(builder, { getQuery: () => sql }));
    for (const { id, email } of people) {
      expect(await select(app.dataSource.createQueryRunner(), { id })).toMatchObject([{ email }]);
      expect(app.statements.at(-1)).toContain('/* prepared */');
    }
  }));

it.each([
  ['forRoot', (options) => TypeOrmModule.forRoot(options), false],
  ['forRootAsync', (options) => TypeOrmModule.forRootAsync({ useFactory: () => options }), true],
])(
  '@nestjs/typeorm keeps the options of %s under the token that we read',
  async (_, define, isAsync) => {
    const options = { type: 'better-sqlite3', database: ':memory:' };
    @Module({ imports: [define(options)] })
    class AppModule {}
    const nest = await NestFactory.createApplicationContext(AppModule, { logger: false });
    const configs = typeOrmModuleConfigs(nest.get(ModulesContainer));
    await nest.close();
    expect(configs).toEqual([{ options, isAsync }]);
  },
);
