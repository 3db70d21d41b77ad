import { Controller, Get, Injectable, Module, Req, UseGuards } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  HasPasskeys,
  passkeyEntities,
  PasskeyGuard,
  PasskeyModule,
  PasskeyUser,
  realmSchema,
  RequirePasskey,
} from 'nestjs-passkey';
import {
  migratePasskeyTables,
  PasskeyModule as SqlPasskeyModule,
  sqlStorage,
} from 'nestjs-passkey/sql';
import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { STATIC_OPTION_NAMES } from '../../../src/nest/module/read-options.js';
import { AccountApp } from '../../support/accounts.js';
import { BASE_OPTIONS } from '../../support/app.js';
import { Client, newDevice } from '../../support/client.js';
import { poolOf } from '../../support/sql-storage.js';
import { User } from '../../support/user.entity.js';

@Entity()
export class Admin {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column({ unique: true }) email: string;
  @HasPasskeys({ realm: 'admins' }) passkeys;
}

export const ENTITIES = [User, Admin, ...passkeyEntities, ...realmSchema('admins').passkeyEntities];

/** The admins' own login. It takes their id from a header. */
@Injectable()
export class AdminLoginGuard {
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    if (request.headers['x-admin']) request.user = { id: request.headers['x-admin'] };
    // It passes in any case, as a guard does that only checks whether someone is signed in.
    return true;
  }
}

@Controller('admin')
@RequirePasskey({ realm: 'admins' })
class AdminController {
  @Get('me') me(@PasskeyUser() admin, @Req() request) {
    return { name: admin.name, inRequest: request.user.name };
  }

  @UseGuards(PasskeyGuard) @Get('both') both(
    @PasskeyUser() user,
    @PasskeyUser({ realm: 'admins' }) admin,
    @Req() request,
  ) {
    return [user.name, admin.name, request.user.name];
  }

  @RequirePasskey({ ifEnrolled: true }) @Get('or-new-user') orNewUser() {}

  @Get('no-such-user') noSuchUser(@PasskeyUser({ realm: 'others' }) user) {
    return user;
  }
}

@Controller('admin')
class OtherController {
  @RequirePasskey({ realm: 'admins', ifEnrolled: true }) @Get('if-enrolled') ifEnrolled(
    @PasskeyUser() admin,
  ) {
    return admin;
  }

  @RequirePasskey({ realm: 'typo' }) @Get('typo') typo() {}
}

@Module({ controllers: [AdminController, OtherController] })
class AdminModule {}

function sqlAdminsModule(options) {
  @Injectable()
  class Admins {
    constructor(private readonly dataSource: DataSource) {}
    findById = (id) => this.dataSource.getRepository(Admin).findOneBy({ id });
    findByEmail = (email) => this.dataSource.getRepository(Admin).findOneBy({ email });
  }
  const pick = (isStatic) =>
    Object.fromEntries(
      Object.entries(options).filter(([name]) => STATIC_OPTION_NAMES.includes(name) === isStatic),
    );
  const { realm } = options;
  return SqlPasskeyModule.forRootAsync({
    ...pick(true),
    users: Admins,
    inject: [DataSource],
    useFactory: async (dataSource) => {
      await migratePasskeyTables(poolOf(dataSource), {
        realm,
        sessionRoutes: true,
        recoveryCodes: true,
      });
      return { ...pick(false), storage: sqlStorage(poolOf(dataSource)) };
    },
  });
}

/** An app with users and admins, whose realms have the same secret, origin and options. */
export class RealmApp extends AccountApp {
  /** `options` are for both realms, and `adminOptions` for the admins alone. */
  async start({ options, adminOptions, module = {}, orm, ...config }) {
    const forAdmins = {
      ...BASE_OPTIONS,
      realm: 'admins',
      authGuards: [AdminLoginGuard],
      mailer: { send: (mail) => this.mails.push(mail) },
      recovery: { email: true, codes: true },
      sessionRoutes: true,
      enrollUrl: '/admin/enroll',
      ...options,
      ...adminOptions,
    };
    const admins = config.engine?.isSql
      ? [sqlAdminsModule(forAdmins)]
      : [PasskeyModule.forRoot({ ...forAdmins, users: Admin }), TypeOrmModule.forFeature([Admin])];
    await super.start({
      ...config,
      users: User,
      options,
      orm: { ...(config.engine?.isSql && { entities: ENTITIES }), ...orm },
      module: { ...module, imports: [...admins, AdminModule, ...(module.imports ?? [])] },
    });
    this.admins = new Client(this.url, '/api/admins/passkeys');
    return this;
  }

  /** A user and an admin with the same id and email. Neither has a passkey. */
  async twins() {
    const user = await this.signUp();
    const { id, email } = user;
    await this.dataSource.getRepository(Admin).insert({ id, email, name: `Admin ${id}` });
    return {
      user,
      admin: { id, email, name: `Admin ${id}`, device: newDevice(), as: { 'x-admin': id } },
    };
  }

  /** The same, each with a passkey. */
  async enrolledTwins() {
    const { user, admin } = await this.twins();
    user.passkey = await this.register(user);
    admin.passkey = await this.admins.register(admin, {}, admin.as);
    return { user, admin };
  }
}

export async function withRealmApp(config, work = () => undefined) {
  const app = await new RealmApp().start(config);
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}

export function useRealmApp(config) {
  const app = new RealmApp();
  beforeAll(() => app.start(config));
  afterAll(() => app.close());
  return app;
}
