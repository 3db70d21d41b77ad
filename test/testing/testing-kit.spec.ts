import { Controller, Get, Post } from '@nestjs/common';
import { RequirePasskey } from 'nestjs-passkey';
import { signInWithPasskey, verifyWithPasskey } from 'nestjs-passkey/testing';
import { useApp, withApp } from '../support/app.js';
import { bodyOf, expectRefusal } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

@Controller()
class BankController {
  @RequirePasskey({ userVerified: true, maxAgeMs: 60_000 }) @Get('vault') vault() {}
  @RequirePasskey({ confirm: true }) @Post('transfers') transfer() {}
}

describe('nestjs-passkey/testing', () => {
  const app = useApp({ engine: SQLITE, users: User, module: { controllers: [BankController] } });

  it.each([
    ['a token', signInWithPasskey, () => ({})],
    ['a proof', verifyWithPasskey, (user) => ({ token: user.jwt })],
  ])('gives a user %s that passes step-up, and confirms a request', async (_, helper, ownLogin) => {
    const user = await app.signUp();
    const { headers, answer, passkey } = await helper(app.nest, user);
    bodyOf(await app.get('/vault', { ...ownLogin(user), ...headers }));
    const transfer = (as) => app.post('/transfers', { amount: 1 }, { ...ownLogin(user), ...as });
    bodyOf(await transfer(await answer((await transfer(headers)).body.options)), 201);
    expect((await app.stored(passkey)).counter).toBe(2);
  });

  it("takes the authenticator's settings", async () => {
    const { headers } = await signInWithPasskey(app.nest, (await app.signUp()).id, {
      userVerified: false,
    });
    bodyOf(await app.get('/me', headers));
    expectRefusal(await app.get('/vault', headers), 403, 'passkey_required');
  });

  it('works in cookie mode, with a resolver and no routes', () => {
    const relyingParty = ({ hostname }) => ({ origins: [`https://${hostname}`] });
    return withApp(
      { engine: SQLITE, users: User, options: { relyingParty, cookie: true, routes: false } },
      async (other) => {
        const { headers } = await signInWithPasskey(other.nest, await other.signUp(), {
          request: { hostname: 'one.example' },
        });
        bodyOf(await other.get('/me', { ...headers, host: 'one.example' }));
        expectRefusal(
          await other.get('/me', { ...headers, host: 'two.example' }),
          401,
          'unauthenticated',
        );
      },
    );
  });
});
