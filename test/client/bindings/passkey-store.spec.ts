import { PasskeyClient } from 'nestjs-passkey-client';
import { VirtualAuthenticator } from 'nestjs-passkey/testing';
import { PasskeyStore } from '../../../src/client/bindings/passkey-store.js';
import { useAccountSite, useSite } from '../../support/site.js';

// Prompts and autofill need a browser, so `npm run check:front-ends` tests those.
describe('the logic of usePasskeys', () => {
  const site = useSite();

  /** `headers` runs before each request, so it can count, hold back or break them. */
  function createStore(headers = () => ({}), baseUrl = `${site.origin}/api/passkeys`) {
    const client = new PasskeyClient({ baseUrl, headers });
    return { client, store: new PasskeyStore(client) };
  }

  const untilSignedIn = ({ session: { state } }, signedIn) =>
    new Promise((resolve) => state.listen(() => state.get().signedIn === signedIn && resolve()));

  it('asks the server once for all components of a client', async () => {
    let requests = 0;
    const { client, store } = createStore(() => ({ 'X-Number': String((requests += 1)) }));
    const second = new PasskeyStore(client);
    store.session.start();
    second.session.start();
    await untilSignedIn(second, false);
    expect(requests).toBe(1);
  });

  it('counts a token as signed in only if the server does', async () => {
    const { client, store } = createStore();
    store.session.start();
    client.token = (await site.signUp()).jwt;
    await untilSignedIn(store, true);
    client.token = 'expired';
    await untilSignedIn(store, false);
    expect(store.session.state.get()).toEqual({ signedIn: false });
  });

  it('drops an answer that comes after a logout', async () => {
    const { jwt } = await site.signUp();
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { client, store } = createStore(() => held);
    store.session.start();
    const lateAnswer = store.session.refresh();
    client.token = undefined;
    release({ Authorization: `Bearer ${jwt}` });
    await lateAnswer;
    expect(store.session.state.get().signedIn).toBe(false);
  });

  it('tells every component that a logout has not reached the server', async () => {
    const { client, store } = createStore(undefined, `${site.origin}/wrong`);
    await store.actions.logout();
    expect(new PasskeyStore(client).session.state.get().error).toMatchObject({ status: 404 });
  });

  it('leaves the session unknown, with the error, if the server cannot tell', async () => {
    const { store } = createStore(undefined, `${site.origin}/wrong`);
    await store.actions.refresh();
    expect(store.session.state.get()).toEqual({ error: expect.objectContaining({ status: 404 }) });
  });

  it('keeps the error of an action until the next one, and notices that the session has ended', async () => {
    let headers = { Authorization: `Bearer ${(await site.signUp()).jwt}` };
    const { client, store } = createStore(() => headers);
    await store.actions.refresh();
    expect(store.session.state.get().signedIn).toBe(true);

    headers = {};
    const signedOut = untilSignedIn(store, false);
    expect(await store.actions.run(() => client.list())).toBeUndefined();
    expect(store.activity.get()).toMatchObject({
      pending: false,
      error: { code: 'unauthenticated' },
    });
    await signedOut;
    expect(await store.actions.run(async () => 'done')).toBe('done');
    expect(store.activity.get()).toEqual({ pending: false });
  });

  it('asks the server again after an action, if the first question failed', async () => {
    let headers = { Connection: 'refused by fetch' };
    const { store } = createStore(() => headers);
    await store.actions.refresh();
    expect(store.session.state.get().error.code).toBe('network');
    headers = {};
    await store.actions.run(async () => 'done');
    expect(store.session.state.get()).toEqual({ signedIn: false });
  });

  it('runs one action at a time', async () => {
    const { store } = createStore();
    const results = ['first', 'second'].map((name) => store.actions.run(async () => name));
    expect(store.activity.get().pending).toBe(true);
    expect(await Promise.all(results)).toEqual(['first', undefined]);
  });

  it("does not hide a fault in the app's own code", async () => {
    const { store } = createStore();
    await expect(store.actions.run(async () => JSON.parse('{'))).rejects.toThrow('JSON');
    expect(store.activity.get()).toEqual({ pending: false });
  });
});

describe('the actions of usePasskeys', () => {
  const site = useAccountSite({ cookie: false, pages: false });

  it('pass their choices on to the client, and keep the session up to date', async () => {
    const authenticator = new VirtualAuthenticator({ origin: site.origin });
    const client = new PasskeyClient({ baseUrl: `${site.origin}/api/passkeys`, authenticator });
    const [{ actions, session }, email] = [new PasskeyStore(client), site.newEmail()];
    session.start();

    await actions.signUp({ email });
    expect(session.state.get()).toMatchObject({ signedIn: true, user: { email } });
    expect((await actions.register({ label: 'Second' })).passkey.label).toBe('Second');
    await actions.logout();
    expect(await actions.loginImmediately()).toBeUndefined();
    expect(session.state.get()).toEqual({ signedIn: false });
    expect((await actions.login({ email })).user.email).toBe(email);
    await actions.refresh();
    expect(session.state.get()).toEqual({ signedIn: true });
  });
});
