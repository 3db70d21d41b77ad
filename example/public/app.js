// The module serves this script, which also defines <passkey-login> and the other elements.
import { fillFormWithPasskey, PasskeyClient } from '/api/passkeys/client.js';

const passkeys = new PasskeyClient();
const main = document.querySelector('main');
const byId = (id) => document.getElementById(id);

/** `passkeys.fetch` adds the token, and asks for a passkey when a route demands one. */
async function call(method, path, body) {
  const response = await passkeys.fetch(path, {
    method,
    headers: body && { 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
  });
  // A proxy answers with HTML when the app is down.
  const answer = await response.json().catch(() => undefined);
  if (response.ok && answer) return answer;
  const message =
    answer?.message ?? `The server has a problem (${response.status}). Please try again later.`;
  throw Object.assign(new Error([message].flat().join('. ')), { code: answer?.code });
}

/** Shows the view that fits the address and the session. */
function render() {
  const session = JSON.parse(sessionStorage.getItem('session'));
  const view = location.hash.startsWith('#token=') ? 'enroll' : session ? 'account' : 'welcome';
  passkeys.token = session?.token;
  byId('who').textContent = session?.name ?? '';
  byId('sign-out').hidden = view !== 'account';
  main.replaceChildren(byId(view).content.cloneNode(true));
  for (const element of main.querySelectorAll('*'))
    if (element.localName.startsWith('passkey-')) element.client = passkeys;
  main.focus({ preventScroll: true });
}

function setSession(login) {
  sessionStorage.setItem(
    'session',
    JSON.stringify(login && { token: login.token, name: login.user.name }),
  );
  render();
}

async function signInWithPassword(path, fields) {
  setSession(await call('POST', path, fields));
  main.prepend(Object.assign(document.createElement('passkey-offer'), { client: passkeys }));
  // The password manager may add a passkey by itself. The offer then closes.
  const added = await passkeys.registerAutomatically();
  if (added) await main.querySelector('passkey-manager')?.refresh();
}

/** What each form does, by its id. A result is shown under it. */
const actions = {
  'sign-up': (fields) => signInWithPassword('/auth/signup', fields),
  password: (fields) => signInWithPassword('/auth/login', fields),

  'sign-out': () => passkeys.logout().finally(() => setSession(null)),

  async me() {
    const { name, email } = await call('GET', '/me');
    return `${name}, ${email}`;
  },

  vault: async () => (await call('GET', '/vault')).message,

  async transfer(fields) {
    const { to, amount } = await call('POST', '/transfers', {
      ...fields,
      amount: Number(fields.amount),
    });
    return `Sent ${amount.toFixed(2)} to ${to}.`;
  },

  async fill() {
    const { length } = await fillFormWithPasskey(byId('checkout'), passkeys);
    return length > 0 ? 'Filled in. Please check it.' : 'There was nothing to fill in.';
  },

  async checkout({ payment, save, ...details }) {
    if (save) await call('PUT', '/api/autofill/profile', details);
    const { message } = await call('POST', '/checkout', { payment });
    byId('checkout').reset();
    return message;
  },
};

const MESSAGES = {
  cancelled: 'No passkey was used.',
  already_registered: 'This device already has a passkey for the account.',
  passkey_required: 'Add a passkey first.',
};

async function run(action, form) {
  if (form.ariaBusy) return;
  const output = form.querySelector('output') ?? {};
  const show = (textContent, className = '') => Object.assign(output, { textContent, className });
  form.ariaBusy = 'true';
  show('');
  try {
    show(await actions[action](Object.fromEntries(new FormData(form))));
  } catch (error) {
    if (!leaveIfEnded(error)) show(MESSAGES[error.code] ?? error.message, 'failed');
  } finally {
    form.ariaBusy = null;
  }
}

function leaveIfEnded({ code }) {
  const hasEnded = code === 'unauthenticated' && !byId('sign-out').hidden;
  if (hasEnded) setSession(null);
  return hasEnded;
}

addEventListener('submit', (event) => {
  event.preventDefault();
  run(event.target.id, event.target);
});
addEventListener('click', ({ target }) => target.id === 'fill' && run('fill', target.form));
addEventListener('passkey-login', ({ detail }) => setSession(detail));
addEventListener('passkey-offer-end', ({ detail }) => {
  if (detail.outcome === 'added') main.querySelector('passkey-manager')?.refresh();
});
addEventListener('passkey-error', ({ detail }) => leaveIfEnded(detail));
addEventListener('hashchange', render);
render();
