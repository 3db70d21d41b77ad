import { Passkey, PasskeyCeremonies } from 'nestjs-passkey';
import { OpaqueTokenRepository } from '../../../src/core/sessions/opaque-token.repository.js';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { memorySessions } from '../../support/memory-sessions.js';
import { User } from '../../support/user.entity.js';

describe('with a sessions class', () => {
  const { sessions, MemorySessions } = memorySessions();
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { sessions: MemorySessions, cookie: true },
  });
  const ceremonies = () => app.nest.get(PasskeyCeremonies);
  const exchange = () => ({
    request: { method: 'POST', url: '/', headers: {} },
    response: { header() {} },
  });

  it('a token is refused if its passkey belongs to another user, or to another relying party', async () => {
    const [person, other] = [await app.enrol(), await app.signUp()];
    const { token } = await ceremonies().finishLogin(await app.sign(person), exchange());
    bodyOf(await app.get('/me', { token }));
    sessions.set('other', { ...sessions.get(token), userId: String(other.id) });
    expectRefusal(await app.get('/me', { token: 'other' }), 401, 'unauthenticated');

    await app.dataSource
      .getRepository(Passkey)
      .update(person.passkey.id, { rpId: 'other.example' });
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expect((await app.get('/me', { token: person.jwt })).body.options).toBeNull();
    expect((await ceremonies().startRegistration(person.id)).excludeCredentials).toEqual([]);
  });

  it('a token is refused if its passkey was disabled in the database, with no other change', async () => {
    const person = await app.enrol();
    const { token } = await ceremonies().finishLogin(await app.sign(person), exchange());
    await app.dataSource.getRepository(Passkey).update(person.passkey.id, { enabled: false });
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
  });

  it('a proof can be used up only once', async () => {
    const proof = await app.prove(await app.enrol());
    const spend = () => app.nest.get(OpaqueTokenRepository).revoke('proof', proof);
    expect([await spend(), await spend()]).toEqual([true, false]);
  });
});
