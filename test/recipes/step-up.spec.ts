import { ApolloDriver } from '@nestjs/apollo';
import { Body, Controller, Post } from '@nestjs/common';
import { Args, GraphQLModule, Mutation, Query, Resolver } from '@nestjs/graphql';
import { build } from 'esbuild';
import { RequirePasskey } from 'nestjs-passkey';
import { describeInChromium } from '../support/chromium.js';
import { jwt } from '../support/jwt.js';
import { loadClient, useSite } from '../support/site.js';

const paidTo = [];
const pay = (to) => (paidTo.push(to), to);

@Controller('bank')
class BankController {
  @RequirePasskey() @Post('vault') vault(@Body() { to }) {
    return { done: to };
  }
  @RequirePasskey({ userVerified: true }) @Post('pin') pin(@Body() { to }) {
    return { done: to };
  }
  @RequirePasskey({ confirm: true }) @Post('pay') pay(@Body() { to }) {
    return { done: pay(to) };
  }
  @RequirePasskey({ maxAgeMs: 1 }) @Post('never') never() {}
}

@Resolver()
class BankResolver {
  @Query(() => String) unused() {}
  @RequirePasskey() @Mutation(() => String) vault(@Args('to') to: string) {
    return to;
  }
  @RequirePasskey({ userVerified: true }) @Mutation(() => String) pin(@Args('to') to: string) {
    return to;
  }
  @RequirePasskey({ confirm: true }) @Mutation(() => String) pay(@Args('to') to: string) {
    return pay(to);
  }
  @RequirePasskey({ maxAgeMs: 1 }) @Mutation(() => String) never(@Args('to') to: string) {
    return to;
  }
}

const appLogin = {
  canActivate(context) {
    const request =
      context.getType() === 'http' ? context.getArgByIndex(0) : context.getArgByIndex(2).req;
    return !!(request.user = jwt.decode(request.headers.authorization?.split(' ')[1] ?? ''));
  },
};

describeInChromium('step-up from another HTTP client', (open) => {
  const graphql = GraphQLModule.forRoot({
    driver: ApolloDriver,
    autoSchemaFile: true,
    playground: false,
  });
  const site = useSite(
    { authGuards: [appLogin] },
    { module: { imports: [graphql], controllers: [BankController], providers: [BankResolver] } },
  );
  let script;
  beforeAll(async () => {
    const entryPoints = ['test/recipes/step-up-page.ts'];
    const { outputFiles } = await build({ entryPoints, bundle: true, format: 'esm', write: false });
    script = outputFiles[0].text;
  });
  beforeEach(() => (paidTo.length = 0));

  /** A user who has the app's own login. `prompts` counts how often they have used their passkey. */
  async function signedIn({ hasPasskey = true } = {}) {
    const [{ page, device }, person] = [await open(), await site.signUp()];
    await page.goto(site.origin);
    await page.addScriptTag({ content: script, type: 'module' });
    await page.waitForFunction('window.call');
    await page.evaluate((token) => (globalThis.client.token = token), person.jwt);
    if (hasPasskey) await page.evaluate('client.register()');
    const count = async () => (await device.credentials())[0]?.signCount ?? 0;
    const atStart = await count();
    return { page, device, person, prompts: async () => (await count()) - atStart };
  }

  describe.each(['axios', 'Angular', 'Apollo'])('with the recipe for %s', (library) => {
    const call = (name, to = 'Savings') => `call('${library}', '${name}', '${to}')`;

    it('parallel requests share one prompt, whose proof outlives a refresh of the token', async () => {
      const { page, person, prompts } = await signedIn();
      // The first prompt ends only after both refusals have arrived.
      await page.route('**/verify', (route) =>
        page.waitForFunction('answers >= 2').then(() => route.continue()),
      );
      const all = await page.evaluate(
        `Promise.all([${call('vault', 'a')}, ${call('vault', 'b')}])`,
      );
      expect([all, await prompts()]).toEqual([['a', 'b'], 1]);

      const refreshed = jwt.sign({ id: person.id, isRefreshed: true });
      await page.evaluate(`client.renewToken('${refreshed}')`);
      expect([await page.evaluate(call('vault')), await prompts()]).toEqual(['Savings', 1]);
      await page.evaluate(`client.token = '${person.jwt}'`);
      expect([await page.evaluate(call('vault')), await prompts()]).toEqual(['Savings', 2]);
    });

    it('each request that needs a confirmation gets its own, and runs once', async () => {
      const { page, prompts } = await signedIn();
      const calls = [call('vault'), call('pay', 'a'), call('pay', 'b')];
      expect(await page.evaluate(`Promise.all([${calls}])`)).toEqual(['Savings', 'a', 'b']);
      expect([paidTo.sort(), await prompts()]).toEqual([['a', 'b'], 3]);
    });

    it('a closed prompt, a second refusal and a user without a passkey each end in an error', async () => {
      const { page, device, prompts } = await signedIn();
      expect([await page.evaluate(call('never')), await prompts()]).toEqual([
        'passkey_required',
        1,
      ]);
      await device.decline();
      expect([await page.evaluate(call('pay')), paidTo]).toEqual(['cancelled', []]);
      const newcomer = await signedIn({ hasPasskey: false });
      expect(await newcomer.page.evaluate(call('vault'))).toBe('passkey_required');
    });
  });

  it("Angular's recipe sends no token to another address", async () => {
    const { page } = await signedIn();
    const sent = page.waitForRequest('**/bankrupt');
    await page.evaluate(`void http.get('/bankrupt').subscribe({ error() {} })`);
    expect((await sent).headers().authorization).toBeUndefined();
  });

  it('answer prompts again for a PIN that the shared prompt did not ask for', async () => {
    const { page, prompts } = await signedIn();
    await page.evaluate(`(async () => {
      const refusalOf = async (name) =>
        (await fetch('/bank/' + name, { method: 'POST', headers: await client.headers() })).json();
      const refusals = await Promise.all(['vault', 'pin', 'pin', 'vault'].map(refusalOf));
      await Promise.all(refusals.map((refusal) => client.answer(refusal)));
    })()`);
    expect(await prompts()).toBe(2);
  });

  it('answer gives a token that was renewed during the prompt, but never that of another login', async () => {
    const { page, person, prompts } = await signedIn();
    const tokensAfter = (change) =>
      page.evaluate(`(async () => {
        client.token = '${person.jwt}';
        const response = await fetch('/bank/vault', { method: 'POST', headers: await client.headers() });
        const refusal = await response.json();
        const answers = Promise.all([client.answer(refusal), client.answer(refusal).catch(() => ({}))]);
        ${change};
        return (await answers).map(({ Authorization }) => Authorization);
      })()`);
    expect(await tokensAfter("client.renewToken('new')")).toEqual(['Bearer new', 'Bearer new']);
    expect(await prompts()).toBe(1);
    expect((await tokensAfter("client.token = 'other'"))[0]).toBe(`Bearer ${person.jwt}`);
  });

  it('answer takes one GraphQL error, and resolves to undefined for what is no refusal', async () => {
    const { page, person } = await signedIn();
    const query = 'mutation { vault(to: "a") }';
    const { errors } = (await site.post('/graphql', { query }, { token: person.jwt })).body;
    const answer = (refusal) => page.evaluate((value) => globalThis.client.answer(value), refusal);
    for (const other of [
      undefined,
      null,
      'text',
      403,
      {},
      { errors: [null] },
      { data: { note: errors[0] } },
      { extensions: null },
      { code: 'unauthenticated' },
    ])
      expect(await answer(other)).toBeUndefined();
    expect(
      await page.evaluate('{ const loop = {}; loop.self = loop; client.answer(loop); }'),
    ).toBeUndefined();
    expect(await answer(errors[0])).toEqual({
      Authorization: `Bearer ${person.jwt}`,
      'X-Passkey-Proof': expect.stringMatching(/^pkp_/),
    });
  });

  it('renewToken tells the listeners only of a first token, and refuses an empty one', async () => {
    const { page } = await signedIn({ hasPasskey: false });
    const heard = await page.evaluate(`{
      const heard = [];
      client.onSessionChange((change) => heard.push(change.signedIn));
      client.renewToken('second');
      client.token = undefined;
      client.renewToken('first');
      heard;
    }`);
    expect(heard).toEqual([false, true]);
    await expect(page.evaluate('client.renewToken()')).rejects.toThrow(
      'needs the new access token',
    );
  });
});

describeInChromium('behind an exception filter that wraps errors, the client', (open) => {
  const filter = {
    catch(error, host) {
      const body = { error: { message: 'Failed', details: error.getResponse() } };
      host.switchToHttp().getResponse().status(error.getStatus()).json(body);
    },
  };
  const site = useSite({}, { configure: (nest) => nest.useGlobalFilters(filter) });

  it('still prompts for a step-up, and reports the code of an error', async () => {
    const { page } = await open();
    await loadClient(page, site.origin, { token: (await site.signUp()).jwt });
    await page.evaluate('client.register()');
    expect(await page.evaluate("client.fetch('/vault').then((response) => response.text())")).toBe(
      'The vault',
    );
    expect(await page.evaluate('codeOf(client.remove(999))')).toBe('passkey_not_found');
  });
});
