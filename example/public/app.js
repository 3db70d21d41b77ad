// Shows the view that fits the session, and signs the user in and out.
import { accountActions } from './account.js';
import { call, passkeys } from './api.js';
import { run } from './forms.js';

const main = document.querySelector('main');
const byId = (id) => document.getElementById(id);
const showsAccount = () => !byId('sign-out').hidden;

/** Cancels the requests of the view on the screen, when another view replaces it. */
let view = new AbortController();

function show(name) {
  byId('notice').textContent = byId('who').textContent = '';
  for (const form of main.querySelectorAll('[data-subject][aria-busy]'))
    notify(`${form.dataset.subject} may not have gone through.`);
  view.abort();
  view = new AbortController();

  byId('sign-out').hidden = name !== 'account';
  main.replaceChildren(byId(name).content.cloneNode(true));
  for (const element of main.querySelectorAll('*'))
    if (element.localName.startsWith('passkey-')) element.client = passkeys;
  main.focus({ preventScroll: true });
  if (name === 'account') showUserName();
}

function notify(sentence) {
  byId('notice').append(sentence, ' ');
  byId('notice').scrollIntoView({ block: 'nearest' });
}

/** The name comes from the server, because a stored one could be that of an earlier user. */
async function showUserName() {
  // The elements of the view ask the server too, and they report a failure.
  const user = await call('GET', '/api/passkeys/signals', { signal: view.signal }).catch(() => {});
  if (user) byId('who').textContent = user.display_name;
}

async function signInWithPassword(path, body, signal) {
  passkeys.token = (await call('POST', path, { body, signal })).token;
  show('account');
  main.prepend(Object.assign(document.createElement('passkey-offer'), { client: passkeys }));
  // The password manager may add a passkey by itself. The offer then closes.
  if (await passkeys.registerAutomatically()) refreshPasskeys();
}

function refreshPasskeys() {
  main.querySelector('passkey-manager')?.refresh();
}

/** The client forgets the token at once, and so the view changes before the server answers. */
async function signOut() {
  try {
    await passkeys.logout();
    if (!passkeys.token) notify('You are signed out.');
  } catch {
    notify('This browser has signed out, but the server was not reached to end that session.');
    // If somebody has signed in meanwhile, another attempt would sign that person out.
    byId('sign-out-again').hidden = !!passkeys.token;
  }
}

function leaveIfEnded({ target, detail: error }) {
  if (error.code !== 'unauthenticated' || !showsAccount()) return;
  passkeys.token = undefined;
  notify('Your session has ended.');
  if (target.dataset.subject) notify(`${target.dataset.subject} did not go through.`);
  notify('Please sign in again.');
}

function followAddress() {
  // Older mails link to this page, and not to enroll.html.
  if (location.hash.startsWith('#token=')) location.replace(`enroll.html${location.hash}`);
  if (location.hash === '#recover') byId('recover')?.setAttribute('open', '');
}

passkeys.onSessionChange(({ signedIn, fromElsewhere }) => {
  // After any change, the client no longer has the token that a failed sign-out left valid.
  byId('sign-out-again').hidden = true;
  if (!signedIn) show('welcome');
  // An element may have more steps after its login, such as recovery codes. It ends them with `passkey-login`.
  else if (fromElsewhere || showsAccount()) show('account');
});

const actions = {
  ...accountActions,
  'sign-up': (fields, signal) => signInWithPassword('/auth/signup', fields, signal),
  password: (fields, signal) => signInWithPassword('/auth/login', fields, signal),
};

main.addEventListener('submit', (event) => {
  event.preventDefault();
  run(event.target, actions[event.target.id], view.signal);
});
main.addEventListener('passkey-login', () => show('account'));
main.addEventListener('passkey-offer-end', ({ detail }) => {
  if (detail.outcome === 'added') refreshPasskeys();
});
// By then the view has changed, so the event no longer comes through `main`.
document.addEventListener('passkey-account-delete', () => notify('Your account has been deleted.'));
main.addEventListener('passkey-error', leaveIfEnded);
main.addEventListener('form-error', leaveIfEnded);
byId('sign-out').querySelector('button').addEventListener('click', signOut);
byId('sign-out-again').addEventListener('click', signOut);
addEventListener('hashchange', followAddress);

show(passkeys.token ? 'account' : 'welcome');
followAddress();
