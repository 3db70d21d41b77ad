import { setTimeout as sleep } from 'node:timers/promises';
import { bodyOf, expectRefusal, newDevice } from './client.js';

export async function until(isMet) {
  while (!(await isMet())) await sleep(50);
}

/** Repeats an assertion until it holds, and fails with its last error if it never does. */
export async function eventually(assertion, triesLeft = 300) {
  try {
    return await assertion();
  } catch (error) {
    if (triesLeft === 0) throw error;
    await sleep(50);
    return eventually(assertion, triesLeft - 1);
  }
}

/** Eight clients register and sign in, user after user, noting what was acknowledged. */
export function startLoad(app, waiting) {
  const load = { people: [], logins: 0, failures: [], isOver: false };
  const post = async (...request) => {
    const { status, body } = await app.post(...request).catch(() => ({ status: 'no answer' }));
    if (status === 200) return body;
    throw status;
  };
  async function visit(person) {
    const as = { token: person.jwt };
    await post('register', person.device.create(await post('register/options', {}, as)), as);
    person.isRegistered = true;
    for (let round = 0; round < 3; round++) {
      const assertion = person.device.get(await post('verify/options', {}));
      person.login = { assertion, ...(await post('login', assertion)) };
      load.logins += 1;
    }
  }
  const clients = Array.from({ length: 8 }, async () => {
    while (!load.isOver && waiting.length > 0) {
      load.people.push(waiting.pop());
      await visit(load.people.at(-1)).catch((status) => (load.failures.push(status), sleep(500)));
    }
  });
  load.progresses = () =>
    until(
      (
        (goal) => () =>
          load.logins >= goal
      )(load.logins + 25),
    );
  load.stop = () => ((load.isOver = true), Promise.all(clients));
  return load;
}

/** Checks through `app` that all which the load was told of is stored. */
export async function expectWhole(app, { people }) {
  for (const person of people) {
    if (person.login) {
      expect(bodyOf(await app.get('/me', { token: person.login.token })).id).toBe(person.id);
      expectRefusal(await app.post('login', person.login.assertion), 401, 'challenge_used');
    }
    // A registration that got no answer is either whole, or can be made again.
    if (!person.isRegistered && bodyOf(await app.get('', { token: person.jwt })).length === 0) {
      person.device = newDevice();
      await app.register(person);
    }
    expect(bodyOf(await app.post('login', await app.sign(person))).user.id).toBe(person.id);
  }
}
