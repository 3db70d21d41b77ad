import {
  Controller,
  Get,
  Inject,
  Injectable,
  Scope,
  ServiceUnavailableException,
  SetMetadata,
  UnauthorizedException,
  UseGuards,
} from '@nestjs/common';
import { Reflector, REQUEST } from '@nestjs/core';
import { PasskeyGuard, PasskeyUser } from 'nestjs-passkey';
import { EMPTY, of } from 'rxjs';
import { withApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { optionalModules } from '../../support/everything.js';
import { jwt, JwtAuthGuard } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

@Controller()
class PublicController {
  @SetMetadata('public', true)
  @UseGuards(PasskeyGuard)
  @Get('public')
  open(@PasskeyUser() user) {
    return user;
  }
}

const module = { controllers: [PublicController] };

describe('authGuards', () => {
  const withGuards = (authGuards, work, options?) =>
    withApp({ engine: SQLITE, users: User, module, options: { authGuards, ...options } }, work);
  const acting = (act) => ({ canActivate: (context) => act(context.switchToHttp().getRequest()) });

  it('lets in the user of any one guard', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class ApiKeyGuard {
      constructor(@Inject(REQUEST) private request) {}
      canActivate() {
        this.request.user = { id: this.request.headers['x-user'] };
        return of(true);
      }
    }
    await withGuards([JwtAuthGuard, ApiKeyGuard], async (app) => {
      const { id } = await app.signUp();
      expect(bodyOf(await app.get('', { 'x-user': String(id) }))).toEqual([]);
    });
  });

  it('does not take the user of a guard that refused, nor a pass without a user', async () => {
    await withGuards(
      [acting((request) => !(request.user = { id: 1 })), acting(() => true)],
      async (app) => {
        await app.signUp({ id: 1 });
        expectRefusal(await app.get(''), 401, 'unauthenticated');
      },
    );
  });

  it('ignores the user that a guard set before it threw, or before it ended without an answer', async () => {
    const withUser = (verdict) => ({
      canActivate: (context) => ((context.switchToHttp().getRequest().user = { id: 1 }), verdict()),
    });
    const refusing = [
      withUser(() => EMPTY),
      withUser(() => Promise.reject(new UnauthorizedException())),
    ];
    await withGuards([...refusing, JwtAuthGuard], async (app) => {
      await app.enrol();
      expectRefusal(await app.get(''), 401, 'unauthenticated');
    });
  });

  it("hides the route's decorators from them", async () => {
    class PublicAwareGuard extends JwtAuthGuard {
      canActivate(context) {
        return (
          new Reflector().getAllAndOverride('public', [context.getHandler(), context.getClass()]) ||
          super.canActivate(context)
        );
      }
    }
    await withGuards([PublicAwareGuard], async (app) => {
      expectRefusal(
        await app.get('/public', { token: (await app.signUp()).jwt }),
        403,
        'passkey_required',
      );
    });
  });

  it("passes a guard's failure on as a 500", async () => {
    await withGuards([acting(() => Promise.reject(new Error('outage')))], async (app) => {
      bodyOf(await app.get(''), 500);
    });
  });

  it("passes a guard's 503 on, even at a route that is open to users who are not signed in", () => {
    const authGuards = [{ canActivate: () => Promise.reject(new ServiceUnavailableException()) }];
    return withApp(
      {
        engine: SQLITE,
        users: User,
        options: { authGuards },
        orm: { autoLoadEntities: true },
        module: { imports: optionalModules() },
      },
      async (other) => bodyOf(await other.get('/api/autofill/fallback'), 503),
    );
  });

  it('refuses a user without an id before any query, with a hint, until userId says where it is', async () => {
    const token = jwt.sign({ sub: '1' });
    await withGuards([JwtAuthGuard], async (app) => {
      expect(
        await app.countStatements(async () =>
          expectRefusal(await app.get('', { token }), 401, 'unauthenticated'),
        ),
      ).toBe(0);
      expect(app.logs.join()).toContain('userId option');
    });
    await withGuards(
      [JwtAuthGuard],
      async (app) => {
        await app.signUp({ id: 1 });
        bodyOf(await app.get('', { token }));
      },
      { userId: (user) => user.sub },
    );
  });
});
