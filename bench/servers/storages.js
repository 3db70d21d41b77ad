// Each function gives the imports of an app that keeps its users and passkeys in one database.
import { Injectable } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { createPool } from 'mysql2/promise';
import pg from 'pg';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { HasPasskeys, PasskeyModule } from '../../dist/esm/index.js';
import * as sql from '../../dist/esm/sql.js';
import { decorate } from './serve.js';

export function withTypeOrm(url, options) {
  const User = decorate(class User {}, [Entity('users')], {
    id: [PrimaryGeneratedColumn({ type: 'int' })],
    name: [Column('varchar')],
    email: [Column('varchar', { unique: true })],
    passkeys: [HasPasskeys()],
  });
  return [
    TypeOrmModule.forRoot({
      type: url.startsWith('postgres') ? 'postgres' : 'mysql',
      url,
      entities: [User],
      autoLoadEntities: true,
      synchronize: true,
    }),
    PasskeyModule.forRoot({ ...options, users: User }),
  ];
}

export async function withSqlStorage(url, options) {
  const isPostgres = url.startsWith('postgres');
  const pool = isPostgres ? new pg.Pool({ connectionString: url }) : createPool(url);
  await pool.query(
    'CREATE TABLE users (id INT PRIMARY KEY, name VARCHAR(255), email VARCHAR(255) UNIQUE)',
  );
  await sql.migratePasskeyTables(pool, { sessionRoutes: !!options.sessionRoutes });

  const findUser = async (column, value) =>
    isPostgres
      ? (await pool.query(`SELECT * FROM users WHERE ${column} = $1`, [value])).rows[0]
      : (await pool.query(`SELECT * FROM users WHERE ${column} = ?`, [value]))[0][0];
  class Users {
    findById(id) {
      return findUser('id', id);
    }
    findByEmail(email) {
      return findUser('email', email);
    }
  }
  const users = decorate(Users, [Injectable()]);
  return [sql.PasskeyModule.forRoot({ ...options, users, storage: sql.sqlStorage(pool) })];
}
