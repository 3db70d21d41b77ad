let token;
const fields = () => Object.fromEntries(new FormData(document.querySelector('#account')));

async function call(path, body) {
  const response = await fetch(path, {
    method: body ? 'POST' : 'GET',
    headers: {
      'Content-Type': 'application/json',
      ...(token && { Authorization: `Bearer ${token}` }),
    },
    body: body && JSON.stringify(body),
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.message);
  return answer;
}

const actions = {
  async signup() {
    ({ token } = await call('/auth/signup', fields()));
    return 'Signed up.';
  },
  async password() {
    ({ token } = await call('/auth/login', fields()));
    return 'Signed in with a password.';
  },
  async add() {
    const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(
      await call('/api/passkeys/register/options', {}),
    );
    await call('/api/passkeys/register', await navigator.credentials.create({ publicKey }));
    return 'Passkey added.';
  },
  async login() {
    const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(
      await call('/api/passkeys/verify/options', { email: fields().email }),
    );
    ({ token } = await call('/api/passkeys/login', await navigator.credentials.get({ publicKey })));
    return 'Signed in with a passkey.';
  },
  me: async () => JSON.stringify(await call('/me')),
};

for (const [id, action] of Object.entries(actions)) {
  document.getElementById(id).addEventListener('click', async () => {
    document.querySelector('#status').textContent = await action().catch((error) => error.message);
  });
}
