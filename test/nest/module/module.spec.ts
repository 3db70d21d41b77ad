import { Module } from '@nestjs/common';
import { PasskeyGuard, PasskeyModule } from 'nestjs-passkey';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { BASE_OPTIONS, SECRET, useApp, withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, ORIGIN } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { JwtAuthGuard } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

const relyingParty = { origins: [ORIGIN] };
const start = (config) => withApp({ engine: SQLITE, users: User, ...config }, () => undefined);

describe('PasskeyModule', () => {
  const app = useApp({ engine: SQLITE, users: User });

  it('takes settings from a factory, and its shape from beside it', async () => {
    @Module({ providers: [{ provide: 'secret', useValue: SECRET }], exports: ['secret'] })
    class ConfigModule {}
    const passkeyModule = PasskeyModule.forRootAsync({
      imports: [ConfigModule],
      inject: ['secret'],
      useFactory: async (secret) => ({ relyingParty, secret, timeoutMs: 1234 }),
      users: User,
      authGuards: [JwtAuthGuard],
      prefix: '/auth/keys/',
    });
    await withApp({ engine: SQLITE, users: User, passkeyModule }, async (other) => {
      bodyOf(await other.post('verify/options'), 404);
      other.prefix = '/auth/keys';
      expect((await other.options()).timeout).toBe(1234);
      const token = await other.login(await other.enrol());
      bodyOf(await other.get('/me', { token }));
      // The first app keeps its own prefix and services.
      expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
      bodyOf(await app.get('/me', { token: await app.login(await app.enrol()) }));
    });
  });

  it('needs no secret when disabled, hides its routes and refuses everyone', async () => {
    const token = await app.login(await app.enrol());
    await withApp(
      { database: app.database, users: User, options: { enabled: false, secret: undefined } },
      async (off) => {
        for (const path of [
          'register/options',
          'register',
          'verify/options',
          'verify',
          'login',
          'logout',
        ])
          bodyOf(await off.post(path, {}, { token }), 404);
        bodyOf(await off.get('', { token }), 404);
        expectRefusal(await off.get('/me', { token }), 401, 'unauthenticated');
      },
    );
  });

  it('keeps sessions in a replacement provider, and still ends them with their user', async () => {
    const kept = new Map();
    class MapSessions {
      issue = async (session) => (kept.set('the-token', JSON.stringify(session)), 'the-token');
      resolve = async (token) => JSON.parse(kept.get(token) ?? 'null');
      revoke = async (token) => void kept.delete(token);
    }
    await withApp(
      { engine: SQLITE, users: User, options: { sessions: MapSessions } },
      async (other) => {
        const person = await other.enrol();
        expect(await other.login(person)).toBe('the-token');
        bodyOf(await other.post('logout', undefined, { token: 'the-token' }), 204);
        expect(kept.size).toBe(0);
        const token = await other.login(person);
        bodyOf(await other.get('/me', { token }));
        await other.dataSource.getRepository(User).delete(person.id);
        expectRefusal(await other.get('/me', { token }), 401, 'unauthenticated');
      },
    );
  });

  it.each([
    [{ users: undefined }, 'users is required'],
    [{ users: class Nothing {} }, 'neither an @Entity() nor a provider'],
    [{ users: { entity: User, email: 'mail' } }, 'no selected column "mail"'],
    [{ authGuards: [undefined] }, 'authGuards[0] must be a guard'],
    [{ authGuards: [PasskeyGuard] }, 'leave PasskeyGuard out'],
    [{ prefix: ':tenant/*' }, 'prefix must be a plain path'],
    [{ secret: 'short' }, 'secret (PASSKEY_SECRET) must be 32 characters'],
    [{ timeout: 5 }, 'timeout is not an option'],
  ])('does not start with %j', async (options, message) => {
    await expect(start({ options })).rejects.toThrow(message);
  });

  it('says where an option belongs in forRootAsync', async () => {
    expect(() =>
      PasskeyModule.forRootAsync({ users: User, secret: SECRET, useFactory: () => ({}) }),
    ).toThrow('secret cannot sit beside useFactory');
    const passkeyModule = PasskeyModule.forRootAsync({
      users: User,
      useFactory: () => BASE_OPTIONS,
    });
    await expect(start({ passkeyModule })).rejects.toThrow(
      'authGuards shapes the module: put it beside useFactory',
    );
  });

  it('says that the user entity lacks @HasPasskeys()', async () => {
    @Entity()
    class Member {
      @PrimaryGeneratedColumn() id: number;
      @Column() email: string;
    }
    const orm = { entities: [User, Member], autoLoadEntities: true };
    await expect(start({ users: Member, orm })).rejects.toThrow(
      'put "@HasPasskeys() passkeys!: Passkey[]" on Member',
    );
  });
});
