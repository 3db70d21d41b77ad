import { Inject, Injectable, Scope } from '@nestjs/common';
import { PasskeyAccountService } from 'nestjs-passkey';
import { newEmail, tokenIn, useAccountApp, withAccountApp } from '../../support/accounts.js';
import { withApp } from '../../support/app.js';
import { expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const DAY = 86_400_000;
const base = { engine: SQLITE, users: User };
const accountsOf = (app) => app.nest.get(PasskeyAccountService);

describeOnEachDatabase('an invitation', (engine) => {
  const app = useAccountApp({ engine, users: User });

  it('is mailed before invite resolves, and lasts as long as it says', async () => {
    const person = await app.signUp();
    await accountsOf(app).invite(person, { ttlMs: 7 * DAY, login: true });
    const [mail, ...others] = app.mails;
    expect([mail, others]).toEqual([
      expect.objectContaining({
        kind: 'invitation',
        to: person.email,
        link: expect.stringMatching(/^https:\/\/acme.example\/enroll#token=pke_/),
        text: expect.stringContaining('within 7 days'),
      }),
      [],
    ]);
    advanceClock(6 * DAY);
    const { token } = await app.redeem(tokenIn(mail), { login: true });
    expect(await app.statusOf(token)).toBe(200);
    const again = await app.post('register/options', {}, { token: tokenIn(mail) });
    expectRefusal(again, 401, 'unauthenticated');
  });

  it('is never held back by the limit of mails, and ends with the other links', async () => {
    const person = await app.signUp();
    for (let count = 0; count < 5; count += 1) await accountsOf(app).invite(person.id);
    const mails = await app.takeMails();
    expect(mails).toHaveLength(5);
    await accountsOf(app).revokeEnrollments(person);
    const refusal = await app.post('register/options', {}, { token: tokenIn(mails[4]) });
    expectRefusal(refusal, 401, 'unauthenticated');
  });

  it('goes out only if the transaction that creates its user commits', async () => {
    const createAndInvite = (email, end) =>
      app.dataSource.transaction(async (manager) => {
        const user = await manager.save(User, { name: 'Invited', email });
        await accountsOf(app).using(manager).invite(user);
        expect(await app.takeMails()).toEqual([]);
        end();
      });
    const rolledBack = createAndInvite(newEmail(), () => {
      throw new Error('No seats left');
    });
    await expect(rolledBack).rejects.toThrow('No seats left');
    const email = newEmail();
    await createAndInvite(email, () => undefined);
    const mails = await app.takeMails();
    expect(mails.map(({ to }) => to)).toEqual([email]);
    await app.redeem(tokenIn(mails[0]));
  });
});

describe('invite', () => {
  it('rejects with the failure of the mailer, without the token', () => {
    const send = ({ link }) => Promise.reject(new Error(`550 refused: ${link}`));
    return withAccountApp({ ...base, options: { mailer: { send } } }, async (app) => {
      const error = await accountsOf(app)
        .invite(await app.signUp())
        .catch((failure) => failure);
      expect(error.message).toBe('550 refused: https://acme.example/enroll#token=pke_…');
      expect(error.stack).not.toMatch(/pke_\w/);
    });
  });

  it('names what is missing', () =>
    withApp(base, async (app) => {
      const person = await app.signUp();
      await expect(accountsOf(app).invite(person)).rejects.toThrow('needs the option mailer');
      await expect(accountsOf(app).enrollmentLink(person)).rejects.toThrow(
        'enrollUrl is required without pages',
      );
    }));

  it('refuses a user whose email is not one address', () =>
    withAccountApp(base, async (app) => {
      const person = await app.signUp({ email: 'a@acme.example, b@acme.example' });
      await expect(accountsOf(app).invite(person)).rejects.toThrow('must be one email address');
      expect(await app.takeMails()).toEqual([]);
    }));

  it('works with a request-scoped mailer that injects the service', () => {
    const sent = [];
    @Injectable({ scope: Scope.REQUEST })
    class Mailer {
      constructor(@Inject(PasskeyAccountService) public accounts) {}
      send = ({ kind }) => sent.push(kind);
    }
    return withAccountApp({ ...base, options: { mailer: Mailer } }, async (app) => {
      await accountsOf(app).invite(await app.signUp());
      expect(sent).toEqual(['invitation']);
    });
  });
});

describe('enrollmentLink', () => {
  const linkWith = (options, choices?, configure?) =>
    withApp({ ...base, options, configure }, async (app) =>
      accountsOf(app).enrollmentLink(await app.signUp(), choices),
    );

  it('leads to the ready-made page, under the prefix of the app, and needs no mailer', async () => {
    const options = { cookie: true, pages: true, prefix: 'passkeys' };
    expect(await linkWith(options, {}, (nest) => nest.setGlobalPrefix('v1'))).toMatch(
      /^https:\/\/acme.example\/v1\/passkeys\/ui\/enroll#token=pke_[\w-]+$/,
    );
  });

  it('leads to the domain of rpId if the relying party is a function', async () => {
    const options = { relyingParty: () => undefined, enrollUrl: '/join?from=mail' };
    expect(await linkWith(options, { rpId: ' Shop.Example ' })).toMatch(
      /^https:\/\/shop.example\/join\?from=mail#token=pke_/,
    );
    await expect(linkWith(options)).rejects.toThrow('pass rpId');
  });
});
