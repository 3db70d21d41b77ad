import { PasskeyAccountService } from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import { withAccountApp } from '../../support/accounts.js';
import { withApp } from '../../support/app.js';
import { bodyOf } from '../../support/client.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { optionalModules } from '../../support/everything.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { User } from '../../support/user.entity.js';

const aTime = expect.stringMatching(/^\d{4}-.+Z$/);

describeOnEachStorage('the export of an account', (engine) => {
  it('has exactly what the module holds about that person, as plain JSON', () => {
    const module = { imports: optionalModules({}, undefined, engine) };
    return withAccountApp({ engine, users: User, module }, async (app) => {
      await app.newMember();
      const person = await app.enrol();
      const { token } = bodyOf(
        await app.post('login', await app.sign(person), { 'user-agent': 'Laptop' }),
      );
      bodyOf(await app.post('recovery-codes', {}, { token }));
      await app.nest.get(AutofillService).saveProfile(person.id, { phone: '555 0100' });
      await app.nest.get(AutofillService).recordPurchase(person.id, 'Visa 4242');

      const exported = await app.nest.get(PasskeyAccountService).export(person.id);
      expect(JSON.parse(JSON.stringify(exported))).toEqual(exported);
      const { id, label, provider, aaguid, transports, backed_up: backedUp } = person.passkey;
      const rpId = 'acme.example';
      expect(exported).toEqual({
        userId: String(person.id),
        passkeys: [
          {
            id,
            rpId,
            label,
            provider,
            aaguid,
            transports,
            backedUp,
            enabled: true,
            metadata: {},
            createdAt: aTime,
            lastUsedAt: aTime,
          },
        ],
        sessions: [
          {
            rpId,
            passkeyId: id,
            ip: '127.0.0.1',
            userAgent: 'Laptop',
            isTrustedDevice: false,
            createdAt: aTime,
            expiresAt: aTime,
          },
        ],
        recoveryCodesLeft: 10,
        autofill: {
          details: { phone: '555 0100' },
          purchases: [{ method: 'Visa 4242', at: aTime }],
        },
      });
    });
  });
});

it('the export works with no option, and with sessions that cannot be listed', () =>
  withApp({ engine: SQLITE, users: User, options: JWT_SESSIONS }, async (app) => {
    const person = await app.enrol();
    await app.login(person);
    expect(await app.nest.get(PasskeyAccountService).export(person)).toEqual({
      userId: String(person.id),
      passkeys: [expect.objectContaining({ id: person.passkey.id })],
      sessions: [],
    });
  }));
