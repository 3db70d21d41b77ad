import { bodyOf, newDevice } from '../support/client.js';
import { startExample } from '../support/example.js';

export const ACCOUNT = { name: 'Zoë 🔑', email: 'zoe@acme.example', password: 'a long password' };

/** Signs up with a password, and adds a passkey. */
export async function enrol(example) {
  const { token } = bodyOf(await example.post('/auth/signup', ACCOUNT));
  const person = { jwt: token, device: newDevice({ origin: example.url }) };
  await example.register(person);
  return person;
}

/** Returns a function like `startExample`, whose processes stop after each test. */
export function useExamples() {
  const started = [];
  afterEach(() => Promise.all(started.splice(0).map((example) => example.stop())));
  return async (env?) => {
    const example = await startExample(env);
    started.push(example);
    return example;
  };
}
