import { setTimeout as sleep } from 'node:timers/promises';
import { CacheInterceptor, CacheModule } from '@nestjs/cache-manager';
import {
  Body,
  Controller,
  Inject,
  Injectable,
  Module,
  Post,
  Scope,
  UseGuards,
} from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR, APP_PIPE, REQUEST } from '@nestjs/core';
import {
  HasPasskeys,
  migrationsAt,
  PasskeyEvents,
  PasskeyGuard,
  PasskeyService,
  PasskeyUser,
  runMigrations,
  SkipPasskey,
} from 'nestjs-passkey';
import { AppAttestGuard } from 'nestjs-passkey/app-attest';
import { signInWithPasskey } from 'nestjs-passkey/testing';
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { useApp } from '../support/app.js';
import { certify } from '../support/certificates.js';
import { bodyOf, expectRefusal, newDevice } from '../support/client.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { ALL_ENTITIES, ALL_MIGRATIONS, optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { AddDeviceNotes, createUsers } from '../support/migrations.js';
import { openTransaction } from '../support/transactions.js';

// One app with everything that the other suites try one thing at a time.

const root = await certify(undefined, { ca: true });

@Entity()
class Permission {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @ManyToOne('Role') role;
}

@Entity()
class Role {
  @PrimaryGeneratedColumn() id: number;
  @OneToMany(() => Permission, 'role', { eager: true, cascade: true }) permissions;
}

class Identity {
  @PrimaryGeneratedColumn('uuid') id: string;
}

@Entity('users')
class User {
  @Column(() => Identity) identity: Identity;
  @Column() name: string;
  @Column() email: string;
  @Column({ select: false }) passwordHash: string;
  @Column() banned: boolean;
  @ManyToOne(() => Role, { eager: true, cascade: true }) role;
  @HasPasskeys() passkeys;
}

/** Trims every string in its argument, however deep. */
class TrimPipe {
  transform(value) {
    if (typeof value === 'string') return value.trim();
    if (value && typeof value === 'object')
      for (const key of Object.keys(value)) value[key] = this.transform(value[key]);
    return value;
  }
}

@Injectable()
class AuditPolicy {
  logins = [];
  beforeAuthentication = ({ user }) => void this.logins.push(user.role.permissions[0].name);
}

@Injectable({ scope: Scope.REQUEST })
class RegionPolicy {
  constructor(@Inject(REQUEST) private request) {}
  beforeAuthentication = () => this.request.headers['x-region'] !== 'closed';
}

@Module({ providers: [AuditPolicy, RegionPolicy], exports: [AuditPolicy, RegionPolicy] })
class RulesModule {}

@Controller()
class AccountController {
  constructor(
    private dataSource: DataSource,
    private passkeys: PasskeyService,
  ) {}

  @SkipPasskey() @Post('sign-up') signUp(@Body() { email }) {
    return this.dataSource.transaction(async (manager) => {
      const role = { permissions: [{ name: 'read' }] };
      const user = await manager.save(User, {
        name: 'User',
        email,
        passwordHash: 'x',
        banned: false,
        role,
      });
      return { token: await this.passkeys.using(manager).createEnrollment(user) };
    });
  }

  @Post('profile') profile(@PasskeyUser() user) {
    return user;
  }

  @UseGuards(AppAttestGuard) @Post('scores') score() {}

  @Post('leave') leave(@PasskeyUser() user) {
    return this.dataSource.transaction(async (manager) => {
      await this.passkeys.using(manager).removeAll(user);
      await manager.remove(user);
    });
  }
}

describeOnEachDatabase(
  'an app with caches, pipes, transactions and migrations of its own',
  (engine) => {
    const app = useApp({
      engine,
      createWith: { mysql: 'CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci' },
      orm: {
        entities: [User, Role, Permission, ...ALL_ENTITIES],
        migrations: [
          createUsers('InnoDB COLLATE utf8mb4_unicode_ci'),
          AddDeviceNotes,
          ...migrationsAt(1700000000500, ALL_MIGRATIONS),
        ],
        synchronize: false,
        manualInitialization: true,
        poolSize: engine.variable && 2,
      },
      options: {
        users: User,
        imports: [RulesModule],
        policies: [AuditPolicy, RegionPolicy],
        isActive: (user) => !user.banned,
        cookie: true,
        loginResponse: (_, { token }) => ({ token }),
      },
      module: {
        imports: [CacheModule.register(), ...optionalModules({}, root.pem)],
        controllers: [AccountController],
        providers: [
          { provide: APP_GUARD, useClass: PasskeyGuard },
          { provide: APP_INTERCEPTOR, useClass: CacheInterceptor },
          { provide: APP_PIPE, useClass: TrimPipe },
        ],
      },
      configure: (nest) => runMigrations(nest.get(DataSource)),
    });

    async function signUp(email) {
      const { token } = bodyOf(await app.post('/sign-up', { email: ` ${email} ` }), 201);
      const person = { email, device: newDevice() };
      return { ...person, passkey: await app.register(person, {}, { token }) };
    }

    it("takes users through an account's whole life", async () => {
      const people = [await signUp('one@acme.example'), await signUp('two@acme.example')];
      const [one, two] = people;

      // The first login runs beside a transaction that is then rolled back.
      const assertion = await app.sign(one, {}, { email: one.email });
      const end = await openTransaction(app.dataSource);
      const [login] = await Promise.all([
        app.post('login', assertion),
        sleep(100).then(() => end()),
      ]);
      one.as = { token: bodyOf(login).token };
      two.as = { token: await app.login(two) };
      expectRefusal(await app.post('login', assertion), 401, 'challenge_used');
      expectRefusal(
        await app.post('login', await app.sign(two), { 'x-region': 'closed' }),
        403,
        'policy_refused',
      );
      expectRefusal(await app.post('login', undefined, { raw: '{' }), 400, 'validation_failed');
      expect(app.nest.get(AuditPolicy).logins).toEqual(['read', 'read', 'read']);

      for (const { as, email, passkey } of people) {
        const user = bodyOf(await app.post('/profile', {}, as), 201);
        expect(user).toMatchObject({ email, role: { permissions: [{ name: 'read' }] } });
        expect(user).not.toHaveProperty('passwordHash');
        expect(bodyOf(await app.get('', as))).toMatchObject([{ id: passkey.id }]);
        expect(bodyOf(await app.get('signals', as)).name).toBe(email);
        bodyOf(await app.send('PUT', '/api/autofill/profile', { address: email }, as));
        expect(bodyOf(await app.get('/api/autofill/fallback', as)).address).toBe(email);
      }
      for (const path of ['', 'signals'])
        expectRefusal(await app.get(path), 401, 'unauthenticated');
      expect(bodyOf(await app.get('/api/autofill/fallback')).name).toBe('Guest');

      const phone = new IPhone(root);
      const challenge = async () => bodyOf(await app.post('/api/app-attest/challenge')).challenge;
      bodyOf(await app.post('/api/app-attest/keys', await phone.attest(await challenge())));
      const signed = phone.sign(await challenge(), 'POST', '/scores');
      bodyOf(await app.post('/scores', undefined, { ...one.as, ...signed }), 201);

      await app.dataSource.manager.update(User, { email: two.email }, { banned: true });
      expectRefusal(await app.post('/profile', {}, two.as), 401, 'unauthenticated');
      expectRefusal(await app.post('login', await app.sign(two)), 403, 'user_inactive');

      // The app's own last migration is reverted first, and then ours refuse.
      await app.dataSource.undoLastMigration();
      await expect(app.dataSource.undoLastMigration()).rejects.toThrow('would drop');

      const user = await app.dataSource.manager.findOneBy(User, { email: one.email });
      const { headers } = await signInWithPasskey(app.nest, user);
      bodyOf(await app.post('logout', undefined, one.as), 204);
      expectRefusal(await app.post('/profile', {}, one.as), 401, 'unauthenticated');

      const removed = [];
      app.nest.get(PasskeyEvents).on('passkey.removed', ({ passkey }) => removed.push(passkey.id));
      bodyOf(await app.post('/leave', {}, headers), 201);
      expect(removed).toHaveLength(2);
      expectRefusal(await app.post('login', await app.sign(one)), 401, 'unknown_credential');
      expect(app.logs).toEqual([]);
    });
  },
);
