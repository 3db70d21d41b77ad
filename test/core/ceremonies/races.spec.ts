import { Passkey, PasskeyService } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { memorySessions } from '../../support/memory-sessions.js';
import { User } from '../../support/user.entity.js';

let meanwhile;

/** Runs between the read of a passkey and the write of its use, where another request could. */
class MeanwhilePolicy {
  beforeAuthentication = () => meanwhile?.().then(() => true);
}

describe('a passkey that changes during a login', () => {
  const { sessions, MemorySessions } = memorySessions();
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { policies: [MeanwhilePolicy], sessions: MemorySessions },
  });
  const service = () => app.nest.get(PasskeyService);
  afterEach(() => (meanwhile = undefined));

  it.each([
    ['deleted', 'unknown_credential', ({ id }) => service().removeAll(id)],
    ['disabled', 'passkey_disabled', ({ id }) => service().disableAll(id)],
    [
      'used with a higher counter',
      'counter_regressed',
      ({ passkey }) => app.dataSource.getRepository(Passkey).update(passkey.id, { counter: 9 }),
    ],
    [
      'used with a higher counter, and then disabled,',
      'passkey_disabled',
      ({ passkey }) =>
        app.dataSource.getRepository(Passkey).update(passkey.id, { counter: 9, enabled: false }),
    ],
  ])('earns no token if it was %s after it was read', async (_, code, change) => {
    const [person, before] = [await app.enrol(), sessions.size];
    meanwhile = () => change(person);
    expectRefusal(await app.post('login', await app.sign(person)), 401, code);
    expect(sessions.size).toBe(before);
  });
});
