import { Controller, Get, UseGuards } from '@nestjs/common';
import {
  HasPasskeys,
  PasskeyCeremonies,
  PasskeyGuard,
  PasskeyService,
  PasskeyUser,
} from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import {
  AfterLoad,
  ChildEntity,
  Column,
  DataSource,
  DeleteDateColumn,
  Entity,
  JoinTable,
  ManyToMany,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  RelationId,
  TableInheritance,
  VirtualColumn,
} from 'typeorm';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { describeOn, describeOnEachDatabase, MYSQL, SQLITE } from '../../support/databases.js';
import { optionalModules } from '../../support/everything.js';
import { jwt } from '../../support/jwt.js';

@Entity()
class Permission {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @DeleteDateColumn() deletedAt: Date;
}

@Entity()
class Role {
  @PrimaryGeneratedColumn() id: number;
  @ManyToMany(() => Permission, { eager: true, cascade: true }) @JoinTable() permissions;
}

const EMAIL = 'user@acme.example';
const reversed = (text) => [...text].reverse().join('');
const roles = () => [{ permissions: [{ name: 'read' }, { name: 'old', deletedAt: new Date() }] }];

function withRoles() {
  @Entity()
  class User {
    @PrimaryGeneratedColumn() id: number;
    @Column() email: string;
    @ManyToMany(() => Role, { eager: true, cascade: true }) @JoinTable() roles;
    @HasPasskeys() passkeys;
  }
  return {
    users: User,
    row: { email: EMAIL, roles: roles() },
    loaded: { roles: [{ permissions: [{ name: 'read' }] }] },
  };
}

/** Each gives an entity, a row of it, and what `findOne` is known to load of that row. */
const SHAPES = {
  'nested eager relations': withRoles,
  'eager relations that are loaded by queries of their own': () => ({
    ...withRoles(),
    loaded: {},
    orm: { relationLoadStrategy: 'query' },
  }),
  'an embedded key and email': () => {
    class Identity {
      @PrimaryColumn({ type: 'varchar', length: 20 }) code: string;
      @Column() email: string;
    }
    @Entity()
    class User {
      @Column(() => Identity) identity: Identity;
      @HasPasskeys() passkeys;
    }
    const row = { identity: { code: 'u-1', email: EMAIL } };
    return {
      users: User,
      row,
      loaded: row,
      email: 'identity.email',
      idOf: (user) => user.identity.code,
    };
  },
  'a generated key in an embedded class of an embedded class': () => {
    class Key {
      @PrimaryGeneratedColumn() value: number;
    }
    class Base {
      @Column(() => Key) key: Key;
    }
    @Entity()
    class User {
      @Column(() => Base) base: Base;
      @Column() email: string;
      @HasPasskeys() passkeys;
    }
    const loaded = { base: { key: { value: 1 } } };
    return { users: User, row: { email: EMAIL }, loaded, idOf: (user) => user.base.key.value };
  },
  'an embedded uuid key named id, beside an eager relation': () => {
    class Identity {
      @PrimaryGeneratedColumn('uuid') id: string;
    }
    @Entity()
    class User {
      @Column(() => Identity, { prefix: false }) identity: Identity;
      @Column() email: string;
      @ManyToOne(() => Role, { eager: true, cascade: true }) role;
      @HasPasskeys() passkeys;
    }
    const row = { email: EMAIL, role: { permissions: [] } };
    return { users: User, row, loaded: row, idOf: (user) => user.identity.id };
  },
  'an embedded uuid key': () => {
    class Identity {
      @PrimaryGeneratedColumn('uuid') id: string;
    }
    @Entity()
    class User {
      @Column(() => Identity) identity: Identity;
      @Column() email: string;
      @HasPasskeys() passkeys;
    }
    return { users: User, row: { email: EMAIL }, loaded: {}, idOf: (user) => user.identity.id };
  },
  'an embedded key that is unsigned': ({ type }) => {
    class Identity {
      @PrimaryGeneratedColumn({ type: 'int', unsigned: type === 'mysql' }) id: number;
    }
    @Entity()
    class User {
      @Column(() => Identity) identity: Identity;
      @Column() email: string;
      @HasPasskeys() passkeys;
    }
    return { users: User, row: { email: EMAIL }, loaded: {}, idOf: (user) => user.identity.id };
  },
  'an embedded key of a fixed length, with a transformer': ({ variable }) => {
    class Identity {
      @PrimaryColumn({
        type: variable ? 'char' : 'varchar',
        length: 26,
        transformer: { to: reversed, from: reversed },
      })
      id: string;
    }
    @Entity()
    class User {
      @Column(() => Identity) identity: Identity;
      @Column() email: string;
      @HasPasskeys() passkeys;
    }
    const row = { identity: { id: '01ARZ3NDEKTSV4RRFFQ69G5FAV' }, email: EMAIL };
    return { users: User, row, loaded: row, idOf: (user) => user.identity.id };
  },
  'an eager relation in an embedded class': () => {
    class Access {
      @ManyToOne(() => Role, { eager: true, cascade: true }) role;
    }
    @Entity()
    class User {
      @PrimaryGeneratedColumn() id: number;
      @Column() email: string;
      @Column(() => Access) access: Access;
      @HasPasskeys() passkeys;
    }
    const row = { email: EMAIL, access: { role: { permissions: [{ name: 'read' }] } } };
    return { users: User, row, loaded: row };
  },
  'transformers on the key and the email': () => {
    const transformer = { to: reversed, from: reversed };
    @Entity()
    class User {
      @PrimaryColumn({ type: 'varchar', length: 20, transformer }) id: string;
      @Column({ transformer }) email: string;
      @HasPasskeys() passkeys;
    }
    const row = { id: 'u-1', email: EMAIL };
    return { users: User, row, loaded: row };
  },
  'a relation id, a virtual column, a hidden column and @AfterLoad': () => {
    @Entity()
    class User {
      @PrimaryGeneratedColumn() id: number;
      @Column() email: string;
      @Column({ select: false }) passwordHash: string;
      @ManyToOne(() => Role, { cascade: true }) role;
      @RelationId('role') roleId: number;
      @VirtualColumn({ query: (alias) => `SELECT UPPER(${alias}.email)` }) loud: string;
      @HasPasskeys() passkeys;
      @AfterLoad() greet() {
        this.greeting = `Hello, ${this.email}`;
      }
    }
    const row = { email: EMAIL, passwordHash: 'hash', role: { permissions: [] } };
    return {
      users: User,
      row,
      loaded: { roleId: 1, loud: EMAIL.toUpperCase(), greeting: `Hello, ${EMAIL}` },
    };
  },
  'single-table inheritance': () => {
    @Entity()
    @TableInheritance({ column: { type: 'varchar', name: 'kind' } })
    class User {
      @PrimaryGeneratedColumn() id: number;
      @Column() email: string;
      @HasPasskeys() passkeys;
    }
    @ChildEntity()
    class Teacher extends User {
      @Column() subject: string;
    }
    const row = { email: EMAIL, subject: 'Maths' };
    return { users: User, savedAs: Teacher, row, loaded: row };
  },
};

describeOnEachDatabase("the user is what the repository's findOne loads", (engine) => {
  it.each(Object.keys(SHAPES))('with %s', (name) => {
    const {
      users,
      savedAs = users,
      row,
      loaded,
      email,
      orm,
      idOf = ({ id }) => id,
    } = SHAPES[name](engine);
    const seen = [];
    @Controller()
    class SeeingController {
      @UseGuards(PasskeyGuard) @Get('see') see(@PasskeyUser() user) {
        seen.push(user);
      }
    }
    const config = {
      engine,
      options: { users: { entity: users, email } },
      orm: {
        entities: [...new Set([users, savedAs]), Role, Permission],
        autoLoadEntities: true,
        ...orm,
      },
      module: { controllers: [SeeingController], imports: optionalModules() },
    };
    return withApp(config, async (app) => {
      const { manager } = app.dataSource;
      await manager.save(savedAs, row);
      const wanted = await manager.findOne(users, { where: {} });
      expect(wanted).toMatchObject(loaded);

      const person = { jwt: jwt.sign({ id: idOf(wanted) }), device: newDevice() };
      await app.register(person);
      const assertion = await app.sign(person, {}, { email: EMAIL });
      seen.push((await app.nest.get(PasskeyCeremonies).finishAuthentication(assertion)).user);
      const token = await app.login(person);
      const queries = await app.countStatements(async () =>
        bodyOf(await app.get('/see', { token })),
      );
      const hasEagerRelations = app.dataSource.getMetadata(users).eagerRelations.length > 0;
      if (!name.includes('queries of their own')) expect(queries).toBe(hasEagerRelations ? 2 : 1);
      bodyOf(await app.get('/see', { token: person.jwt, proof: await app.prove(person) }));
      expect(seen).toStrictEqual([wanted, wanted, wanted]);

      expect(await app.nest.get(PasskeyService).list(wanted)).toMatchObject([
        { userId: idOf(wanted) },
      ]);
      await app.nest.get(AutofillService).saveProfile(wanted, { phone: '1' });
      expect(bodyOf(await app.get('/api/autofill/suggestions', { token })).phone).toBe('1');
      await manager.remove(wanted);
      expect(await app.rows(['credentials', 'autofill_profiles'])).toEqual([[], []]);
    });
  });
});

it("a user's eager relations are never read from TypeORM's query cache", () => {
  const { users, row } = withRoles();
  const config = {
    engine: SQLITE,
    users,
    options: { isActive: (user) => user.roles[0].permissions.length > 0 },
    orm: {
      entities: [users, Role, Permission],
      autoLoadEntities: true,
      relationLoadStrategy: 'query',
      cache: { alwaysEnabled: true, duration: 60_000 },
    },
  };
  return withApp(config, async (app) => {
    const token = await app.login(await app.enrol({}, row));
    bodyOf(await app.get('/me', { token }));
    await app.dataSource.getRepository(Permission).softDelete({ name: 'read' });
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
  });
});

it("an email that its column's transformer refuses gets decoys, like any unknown one", () => {
  const to = (email) => {
    if (!email.includes('@')) throw new Error('Not an email.');
    return email;
  };
  @Entity()
  class User {
    @PrimaryGeneratedColumn() id: number;
    @Column({ transformer: { to, from: String } }) email: string;
    @HasPasskeys() passkeys;
  }
  return withApp({ engine: SQLITE, users: User }, async (app) =>
    expect((await app.options({ email: 'nobody' })).allowCredentials).not.toEqual([]),
  );
});

describeOn(MYSQL, 'an embedded decimal key', (engine) => {
  it('stops start-up with the reason', () => {
    class Identity {
      @PrimaryColumn({ type: 'decimal', precision: 20, scale: 0 }) id: string;
    }
    @Entity()
    class User {
      @Column(() => Identity) identity: Identity;
      @Column() email: string;
      @HasPasskeys() passkeys;
    }
    // Opened by hand, since Nest would leave the pool open if it failed while building the app.
    const orm = { manualInitialization: true };
    const configure = (nest) => nest.get(DataSource).initialize();
    return expect(
      withApp({ engine, users: User, orm, configure }, () => undefined),
    ).rejects.toThrow('User.identity.id is a decimal in an embedded class');
  });
});

describe('a user entity whose key the module cannot use', () => {
  function start(Key, work = () => undefined) {
    @Entity()
    class User {
      @Key id;
      @Column() email: string;
      @HasPasskeys() passkeys;
    }
    return withApp({ engine: SQLITE, users: User }, work);
  }

  it.each([
    [{ type: 'blob' }, 'must be text or a whole number'],
    [{ type: 'datetime' }, 'must be text or a whole number'],
    [{ type: 'int', select: false }, 'has select: false'],
  ])('stops start-up with the reason: %j', (options, reason) =>
    expect(start(PrimaryColumn(options))).rejects.toThrow(reason),
  );

  it('is a logged 500 where only a loaded row shows it', () => {
    const transformer = { to: (id) => id.value ?? id, from: (value) => ({ value }) };
    return start(PrimaryColumn({ type: 'varchar', transformer }), async (app) => {
      await app.signUp({ id: { value: 'u-1' } });
      bodyOf(await app.get('', { token: jwt.sign({ id: 'u-1' }) }), 500);
      expect(app.logs).toEqual([expect.stringContaining('must be text or a whole number')]);
    });
  });
});

describe('users.name as a function', () => {
  const app = useApp(() => {
    @Entity()
    class Person {
      @PrimaryGeneratedColumn() id: number;
      @Column() name: string;
      @Column({ unique: true }) email: string;
      @HasPasskeys() passkeys;
    }
    const users = { entity: Person, name: ({ name }) => name.toUpperCase() };
    return { engine: SQLITE, users: Person, options: { users, signUp: true } };
  });

  it('gives the name that the device and the login show', async () => {
    const person = await app.enrol({}, { name: 'Small letters' });
    const { user, token } = bodyOf(await app.post('login', await app.sign(person)));
    expect(user.name).toBe('SMALL LETTERS');
    expect(bodyOf(await app.post('register/options', {}, { token })).user.displayName).toBe(
      user.name,
    );
    expect(await app.nest.get(PasskeyService).list({ id: person.id })).toHaveLength(1);
  });

  it('leaves a sign-up to store the name in the column "name"', async () => {
    const email = 'new@acme.example';
    const token = bodyOf(await app.post('signup', { email, name: 'New' })).enrollment_token;
    await app.register({ device: newDevice() }, {}, { token });
    expect((await app.dataSource.manager.findOneBy(app.users, { email })).name).toBe('New');
  });
});
