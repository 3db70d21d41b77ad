import { instanceToPlain } from 'class-transformer';
import { PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { useAccountApp } from '../../support/accounts.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const INTERNAL = /stamp|credentialHash|mailedTo/;

describe('a passkey that the app sends on', () => {
  const app = useAccountApp({ users: User, engine: SQLITE });
  let person;
  beforeAll(async () => (person = await app.redeem(await app.signUpToken(), { login: true })));

  it.each([
    ['list', async (passkeys) => (await passkeys.list(person.user.id))[0]],
    ['rename', (passkeys) => passkeys.rename(person.user.id, person.passkey, 'Renamed')],
    [
      'finishAuthentication',
      async () =>
        (await app.nest.get(PasskeyCeremonies).finishAuthentication(await app.sign(person)))
          .passkey,
    ],
  ])('from %s has its internal fields, but no serializer finds them', async (_, load) => {
    const passkey = await load(app.nest.get(PasskeyService));
    const { stamp, credentialHash, capabilities } = await app.stored(person.passkey);
    expect([passkey.stamp, passkey.credentialHash, passkey.capabilities.mailedTo]).toEqual([
      stamp,
      credentialHash,
      expect.stringContaining(capabilities.mailedTo),
    ]);
    for (const sent of [passkey, instanceToPlain(passkey), { ...passkey }]) {
      expect(JSON.stringify(sent)).toContain(person.passkey.credential_id);
      expect(JSON.stringify(sent)).not.toMatch(INTERNAL);
    }
  });

  it("from the user's relation keeps them out of JSON, and is not changed by that", async () => {
    const [user] = await app.dataSource.getRepository(User).find({ relations: { passkeys: true } });
    expect(JSON.stringify(user)).toContain(person.passkey.credential_id);
    expect(JSON.stringify(user)).not.toMatch(INTERNAL);
    expect(Object.keys(user.passkeys[0].capabilities)).toContain('mailedTo');
  });
});
