import { Controller, Post } from '@nestjs/common';
import { Passkey, PasskeyCeremonies, PasskeyService, RequirePasskey } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { setClock } from '../../support/clock.js';
import { describeOnEachDatabase } from '../../support/databases.js';
import { memorySessions } from '../../support/memory-sessions.js';
import { User } from '../../support/user.entity.js';

@Controller()
class TransferController {
  @RequirePasskey({ confirm: true }) @Post('transfer') transfer() {}
}

const { sessions, MemorySessions } = memorySessions();

describeOnEachDatabase('with plain records from the storage', (engine) => {
  const app = useApp({
    engine,
    users: User,
    options: { sessions: MemorySessions },
    module: { controllers: [TransferController] },
  });

  it('a confirmation is good for its own request once, and is no proof for any other', async () => {
    const person = await app.enrol();
    const { options } = (await app.post('/transfer', { to: 1 }, { token: person.jwt })).body;
    const { proof } = bodyOf(await app.post('verify', person.device.get(options)));
    const as = { token: person.jwt, proof };
    expectRefusal(await app.get('/me', as), 403, 'passkey_required');
    expectRefusal(await app.post('/transfer', { to: 2 }, as), 403, 'passkey_required');
    bodyOf(await app.post('/transfer', { to: 1 }, as), 201);
    expectRefusal(await app.post('/transfer', { to: 1 }, as), 403, 'passkey_required');
  });

  it("a session from the app's class cannot bring its own passkey, or a request's digest", async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    const passkey = await app.stored(person.passkey);
    Object.assign(sessions.get(token), { passkey, owner: person, requestDigest: 'ab' });
    bodyOf(await app.get('/me', { token }));
    await app.nest.get(PasskeyService).removeAll(person.id);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
  });

  it("a session from the app's class ends at its time, even if the class still has it", async () => {
    const token = await app.login(await app.enrol());
    const { expiresAt } = sessions.get(token);
    setClock(expiresAt - 1);
    bodyOf(await app.get('/me', { token }));
    setClock(expiresAt);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
  });

  it.each([undefined, 'tomorrow'])(
    "a session from the app's class is refused if its end is %p",
    async (expiresAt) => {
      const token = await app.login(await app.enrol());
      Object.assign(sessions.get(token), { expiresAt });
      expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    },
  );

  it('the app still gets instances of Passkey, with neither the key nor the owner', async () => {
    const person = await app.enrol();
    const { passkey } = await app.nest
      .get(PasskeyCeremonies)
      .finishAuthentication(await app.sign(person));
    const passkeys = [passkey, ...(await app.nest.get(PasskeyService).list(person.id))];
    const { stamp, credentialHash, ...stored } = await app.stored(person.passkey);
    for (const each of passkeys) {
      expect([{ ...each }, each.stamp, each.credentialHash]).toStrictEqual([
        stored,
        stamp,
        credentialHash,
      ]);
      expect(each).toBeInstanceOf(Passkey);
      expect([each.publicKey, each.user]).toEqual([undefined, undefined]);
    }
  });
});
