import { PasskeyClient } from 'nestjs-passkey/browser';
import { useSite } from '../support/site.js';

describe("an app's own token storage", () => {
  const site = useSite();
  const clientWith = (tokenStorage) =>
    new PasskeyClient({ baseUrl: `${site.origin}/api/passkeys`, tokenStorage });

  /** Each call waits until the test lets it go on. `finishAll` starts with the newest. */
  function slowStorage(value?) {
    const waiting = [];
    const later = (work) => new Promise((resolve) => waiting.push(() => resolve(work())));
    return {
      value,
      get() {
        const { value } = this;
        return later(() => value);
      },
      set(token) {
        return later(() => (this.value = token));
      },
      remove() {
        return later(() => (this.value = null));
      },
      async finishAll() {
        do {
          waiting.pop()?.();
          await new Promise(setImmediate);
        } while (waiting.length > 0);
      },
    };
  }

  it('is waited for before the first request', async () => {
    const storage = slowStorage((await site.signUp()).jwt);
    const answer = clientWith(storage).isSignedIn();
    await storage.finishAll();
    expect(await answer).toBe(true);
  });

  it('ends with the last token, however slow its reads and writes are', async () => {
    const storage = slowStorage('stored earlier');
    const client = clientWith(storage);
    client.token = 'first';
    client.token = undefined;
    client.token = 'last';
    await storage.finishAll();
    expect([client.token, storage.value]).toEqual(['last', 'last']);
  });

  it('does not bring a token back through a slow read', async () => {
    const storage = slowStorage('removed by the app');
    const client = clientWith(storage);
    storage.value = null;
    const answer = client.isSignedIn();
    await storage.finishAll();
    expect([await answer, client.token]).toEqual([false, undefined]);
  });

  it('may fail without stopping a login, but a logout then says so', async () => {
    const [warnings, { warn }] = [[], console];
    const fail = () => Promise.reject(new Error('The keychain is locked.'));
    console.warn = (_text, error) => warnings.push(error.message);
    try {
      const client = clientWith({ get: fail, set: fail, remove: fail });
      client.token = (await site.signUp()).jwt;
      expect(await client.isSignedIn()).toBe(true);
      await expect(client.logout()).rejects.toMatchObject({ code: 'storage_failed' });
    } finally {
      console.warn = warn;
    }
    expect(warnings).toContain('The keychain is locked.');
  });

  it.each(['localStorage', null, { get() {}, set() {} }])(
    'refuses %j, and says what it takes',
    (wrong) => {
      expect(() => clientWith(wrong)).toThrow(
        "tokenStorage must be 'memory', 'session', 'local', or",
      );
    },
  );

  it('loses the token at a logout that fails, and reports the logout', async () => {
    const storage = slowStorage();
    const changes = [];
    const client = new PasskeyClient({
      baseUrl: `${site.origin}/nothing/here`,
      tokenStorage: storage,
    });
    client.token = 'secret';
    client.onSessionChange((change) => changes.push(change));
    let code;
    client.logout().catch((error) => (code = error.code));
    while (!code) await storage.finishAll();
    expect([code, storage.value, changes]).toEqual(['server_error', null, [{ signedIn: false }]]);
  });

  it('shares nothing between two clients on a server', () => {
    clientWith('local').token = "one visitor's";
    expect(clientWith('local').token).toBeUndefined();
  });
});
