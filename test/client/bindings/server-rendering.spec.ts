import { createServer } from 'node:http';
import { once } from 'node:events';
import { definePasskeyElements, PasskeyClient } from 'nestjs-passkey-client';
import * as react from 'nestjs-passkey-client/react';
import * as vue from 'nestjs-passkey-client/vue';
import { createElement } from 'react';
import { renderToString as renderReact } from 'react-dom/server';
import { createSSRApp, h } from 'vue';
import { renderToString as renderVue } from 'vue/server-renderer';

describe('rendering on a server', () => {
  const requests = [];
  const api = createServer((request, response) => {
    requests.push(request.url);
    response.end();
  });
  let baseUrl, client;
  beforeAll(async () => {
    await once(api.listen(0, '127.0.0.1'), 'listening');
    baseUrl = `http://127.0.0.1:${api.address().port}`;
    client = new PasskeyClient({ baseUrl, tokenStorage: 'local' });
  });
  afterAll(() => {
    api.closeAllConnections();
    api.close();
  });

  /** A request that the render had started would reach the API before this one's answer. */
  async function expectNoRequest() {
    await fetch(`${baseUrl}/last`);
    expect(requests.splice(0)).toEqual(['/last']);
  }

  it('gives React an unknown session, and the fallback in place of the elements', async () => {
    function Page() {
      const { signedIn, user, pending, error } = react.usePasskeys(client, { autofill: true });
      return createElement(
        react.PasskeyElements,
        { fallback: [signedIn, user, pending, error].map(String).join() },
        createElement('passkey-login', { client }),
      );
    }
    expect(renderReact(createElement(Page))).toBe('undefined,undefined,false,undefined');
    await expectNoRequest();
  });

  it('gives Vue an unknown session, and an element without its client', async () => {
    const app = createSSRApp({
      setup() {
        definePasskeyElements();
        const { signedIn, user, pending, error } = vue.usePasskeys(client, { autofill: true });
        const state = [signedIn, user, pending, error].map(({ value }) => String(value)).join();
        return () => h('passkey-login', { client, 'return-to': '/home' }, state);
      },
    });
    expect(await renderVue(app)).toBe(
      '<passkey-login return-to="/home">undefined,undefined,false,undefined</passkey-login>',
    );
    await expectNoRequest();
  });
});
