import { definePasskeyElements } from 'nestjs-passkey-client';
import { createApp, createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import App from './App.vue';

const root = document.querySelector('#root')!;

definePasskeyElements();
if (location.search === '?hydrate') {
  root.innerHTML = await renderToString(createSSRApp(App));
  createSSRApp(App).mount(root);
} else {
  createApp(App).mount(root);
}
