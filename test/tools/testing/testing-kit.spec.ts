import { Controller, Get, Post } from '@nestjs/common';
import { PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { signInWithPasskey, verifyWithPasskey } from 'nestjs-passkey/testing';
import { useApp, withApp } from '../../support/app.js';
import { CARRIED_LOGIN } from '../../support/carried-login.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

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

  it('signs one user in any number of times, and removes only passkeys of its own to make room', async () => {
    const person = await app.enrol();
    for (let count = 0; count < 50; count++) await signInWithPasskey(app.nest, person);
    const logins = await Promise.all([1, 2, 3, 4].map(() => signInWithPasskey(app.nest, person)));
    for (const { headers } of logins) bodyOf(await app.get('/me', headers));
    expect((await app.nest.get(PasskeyService).list(person))[0].id).toBe(person.passkey.id);
  });

  it('reports a limit that other passkeys have used up', () =>
    withApp({ engine: SQLITE, users: User, options: { maxPasskeys: 1 } }, async (other) =>
      expect(signInWithPasskey(other.nest, await other.enrol())).rejects.toMatchObject({
        code: 'too_many_passkeys',
      }),
    ));

  it("gets the token from the test where the app's login carries the session", () =>
    withApp({ engine: SQLITE, users: User, options: CARRIED_LOGIN }, async (other) => {
      const { id } = await other.signUp();
      await expect(signInWithPasskey(other.nest, id)).rejects.toThrow('needs the option tokenFor');
      const tokenFor = (passkey) => jwt.sign({ id, passkey });
      bodyOf(
        await other.get('/me', (await signInWithPasskey(other.nest, id, { tokenFor })).headers),
      );
    }));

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
