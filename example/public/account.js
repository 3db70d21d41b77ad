import { fillFormWithPasskey } from '/api/passkeys/client.js';
import { call, passkeys } from './api.js';

/**
 * What each form of the account view does, by its id. Every request must get `signal`, which a change of user
 * aborts. Otherwise the next step of a slow action would be sent as the next person who signs in.
 */
export const accountActions = {
  async me(_, signal) {
    const { name, email } = await call('GET', '/me', { signal });
    return `${name}, ${email}`;
  },

  vault: async (_, signal) => (await call('GET', '/vault', { signal })).message,

  async transfer(fields, signal) {
    const body = { to: fields.to.trim(), amount: Number(fields.amount) };
    const { to, amount } = await call('POST', '/transfers', { body, signal });
    return `Sent ${amount.toFixed(2)} to ${to}.`;
  },

  async fill() {
    const { length } = await fillFormWithPasskey(document.forms.checkout, passkeys);
    return length > 0 ? 'Filled in. Please check it.' : 'There was nothing to fill in.';
  },

  async checkout({ payment, save, ...details }, signal) {
    if (save) await call('PUT', '/api/autofill/profile', { body: details, signal });
    const { message } = await call('POST', '/checkout', { body: { payment }, signal });
    document.forms.checkout.reset();
    document.forms.fill.querySelector('output').textContent = '';
    return message;
  },
};
