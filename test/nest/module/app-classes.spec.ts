import {
  Controller,
  forwardRef,
  Get,
  Global,
  Inject,
  Injectable,
  Module,
  Post,
  Scope,
} from '@nestjs/common';
import { APP_GUARD, REQUEST } from '@nestjs/core';
import { PasskeyGuard, PasskeyService, PasskeyUser, RequirePasskey } from 'nestjs-passkey';
import { AutofillModule, AutofillService } from 'nestjs-passkey/autofill';
import { signInWithPasskey, verifyWithPasskey } from 'nestjs-passkey/testing';
import { withApp } from '../../support/app.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { AUTOFILL_KEY } from '../../support/everything.js';
import { jwt, JwtAuthGuard } from '../../support/jwt.js';

const userOf = (id) => ({ id, name: 'User', email: `${id}@acme.example` });
const personOf = (id) => ({ jwt: jwt.sign({ id }), device: newDevice() });

/** One class for each option that takes one. Each notes its life in `log`, and counts its calls. */
function appClasses(log) {
  class Noted {
    calls = 0;
    constructor() {
      log.push(`new ${this.constructor.name}`);
    }
    onModuleInit = () => log.push(`init ${this.constructor.name}`);
    onModuleDestroy = () => log.push(`destroy ${this.constructor.name}`);
    counted = (answer) => (this.calls++, answer);
  }
  return {
    Directory: class Directory extends Noted {
      findById = (id) => this.counted(userOf(id));
      findByEmail = () => undefined;
    },
    Sessions: class Sessions extends Noted {
      issue = async (session) => this.counted(((this.session = session), 'the-token'));
      resolve = async (token) => (token === 'the-token' ? this.session : undefined);
      revoke = async () => undefined;
    },
    Policy: class Policy extends Noted {
      beforeAuthentication = () => this.counted(true);
    },
    Login: class Login extends Noted {
      canActivate = (context) => this.counted(new JwtAuthGuard().canActivate(context));
    },
    Extra: class Extra extends Noted {
      canActivate = (context) =>
        this.counted(!context.switchToHttp().getRequest().headers['x-blocked']);
    },
    Predictor: class Predictor extends Noted {
      predict = () => this.counted('Card');
    },
  };
}

function moduleWith(metadata) {
  @Module(metadata)
  class AppPart {}
  return AppPart;
}

function appWith(
  { Directory, Sessions, Policy, Login, Extra, Predictor },
  imports,
  guards = [Extra],
) {
  return {
    engine: SQLITE,
    orm: { autoLoadEntities: true },
    options: {
      users: Directory,
      sessions: Sessions,
      policies: [Policy],
      authGuards: [Login],
      guards: [Extra],
      imports,
    },
    module: {
      imports: [
        AutofillModule.forRoot({ keys: [AUTOFILL_KEY], predictor: Predictor, guards, imports }),
      ],
    },
  };
}

async function useEveryClass(app) {
  const person = personOf('one');
  await app.register(person);
  const token = await app.login(person);
  await app.nest.get(AutofillService).recordPurchase('one', 'Card');
  bodyOf(await app.get('/api/autofill/suggestions', { token }));
  bodyOf(await app.get('', { token, 'x-blocked': 'yes' }), 403);
}

const oneLifeEach = (classes) =>
  Object.keys(classes)
    .flatMap((name) => [`new ${name}`, `init ${name}`, `destroy ${name}`])
    .sort();

describe("the app's classes in the options", () => {
  it.each([
    ['a module', (parts) => moduleWith(parts)],
    ['a dynamic module', (parts) => ({ module: moduleWith({}), ...parts })],
    [
      'a module that another passes on',
      (parts) => {
        const inner = moduleWith(parts);
        return moduleWith({ imports: [inner], exports: [inner] });
      },
    ],
    [
      'a module behind forwardRef, which is not yet defined',
      (parts) => {
        let late;
        queueMicrotask(() => (late = moduleWith(parts)));
        return forwardRef(() => late);
      },
    ],
  ])("are the app's own instances where %s exports them", async (_, exporting) => {
    const log = [];
    const classes = appClasses(log);
    const all = Object.values(classes);
    const imports = [exporting({ providers: all, exports: all })];
    await withApp(appWith(classes, imports), async (app) => {
      await useEveryClass(app);
      expect(all.filter((type) => app.nest.get(type).calls === 0)).toEqual([]);
      expect(app.logs).toEqual([]);
    });
    expect(log.sort()).toEqual(oneLifeEach(classes));
  });

  it('are made once, with their lifecycle hooks, where no module exports them', async () => {
    const log = [];
    const classes = appClasses(log);
    await withApp(appWith(classes, [], []), async (app) => {
      await useEveryClass(app);
      expect(app.nest.get(classes.Policy).calls).toBe(1);
    });
    expect(log.sort()).toEqual(oneLifeEach(classes));
  });

  it('are named in the log where only a global module exports them', () => {
    const classes = appClasses([]);
    @Global()
    @Module({ providers: [classes.Policy], exports: [classes.Policy] })
    class RulesModule {}
    const config = appWith(classes, []);
    config.module.imports.push(RulesModule);
    return withApp(config, (app) =>
      expect(app.logs).toEqual([expect.stringMatching(/Policy .* Add RulesModule to imports/)]),
    );
  });

  it('may themselves inject PasskeyService', () => {
    @Injectable()
    class UsersService {
      constructor(private passkeys: PasskeyService) {}
      findById = userOf;
      findByEmail = () => undefined;
      remove = (id) => this.passkeys.removeAll(id);
    }
    const imports = [moduleWith({ providers: [UsersService], exports: [UsersService] })];
    return withApp({ engine: SQLITE, options: { users: UsersService, imports } }, async (app) => {
      await app.register(personOf('one'));
      expect(await app.nest.get(UsersService).remove('one')).toBe(1);
    });
  }, 20_000);
});

describe('request-scoped classes', () => {
  @Injectable({ scope: Scope.REQUEST })
  class TenantUsers {
    constructor(@Inject(REQUEST) private request) {}
    findById = (id) => ({ ...userOf(id), tenant: this.request.headers['x-tenant'] });
    findByEmail = () => undefined;
  }

  @Injectable({ scope: Scope.REQUEST })
  class TenantPolicy {
    constructor(@Inject(REQUEST) private request) {}
    beforeAuthentication = () => this.request.headers['x-tenant'] !== 'closed';
  }

  @Controller()
  class ShopController {
    @Get('cart') cart(@PasskeyUser() user) {
      return user;
    }
    @RequirePasskey({ confirm: true }) @Post('orders') order() {}
  }

  const config = {
    engine: SQLITE,
    options: { users: TenantUsers, policies: [TenantPolicy] },
    module: {
      controllers: [ShopController],
      providers: [{ provide: APP_GUARD, useClass: PasskeyGuard }],
    },
  };

  it('work with PasskeyGuard as APP_GUARD, each with its own request', () =>
    withApp(config, async (app) => {
      const person = personOf('one');
      await app.register(person);
      const token = await app.login(person);
      const tenants = ['a', 'b', 'c'];
      const answers = await Promise.all(
        tenants.map((tenant) => app.get('/cart', { token, 'x-tenant': tenant })),
      );
      expect(answers.map((answer) => bodyOf(answer).tenant)).toEqual(tenants);
      expectRefusal(await app.get('/cart'), 401, 'unauthenticated');
      const closed = await app.post('login', await app.sign(person), { 'x-tenant': 'closed' });
      expectRefusal(closed, 403, 'policy_refused');

      // The guard runs twice on this route, and must spend the proof once.
      const order = (proof?) => app.post('/orders', {}, { token, proof });
      const proof = await app.answer(await order(), person);
      bodyOf(await order(proof), 201);
      expectRefusal(await order(proof), 403, 'passkey_required');
    }));

  it('work with the testing kit, and get its `request`', () =>
    withApp(config, async (app) => {
      bodyOf(await app.get('/cart', (await signInWithPasskey(app.nest, 'one')).headers));
      const { headers } = await verifyWithPasskey(app.nest, 'two');
      bodyOf(await app.get('/cart', { token: personOf('two').jwt, ...headers }));
      const request = { headers: { 'x-tenant': 'closed' } };
      await expect(signInWithPasskey(app.nest, 'one', { request })).rejects.toMatchObject({
        code: 'policy_refused',
      });
    }));

  it('do not keep a bad metadata blob from stopping start-up', () => {
    const attestation = { conveyance: 'direct', metadata: 'a.b.c' };
    return expect(
      withApp({ ...config, options: { ...config.options, attestation } }, () => undefined),
    ).rejects.toThrow('attestation.metadata cannot be used');
  });
});
