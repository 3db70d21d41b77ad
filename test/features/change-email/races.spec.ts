import { PasskeyService } from 'nestjs-passkey';
import { newEmail, outcomesOf, tokenIn, useAccountApp } from '../../support/accounts.js';
import { describeOnAllPairs } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

const ROUNDS = 8;
const after = (ms, send) => new Promise((resolve) => setTimeout(resolve, ms)).then(send);

describeOnAllPairs('a change of email in a race', (engine) => {
  const app = useAccountApp({
    engine,
    users: User,
    options: { changeEmail: true, confirmEmailUrl: '/confirm' },
  });

  /** It confirms with the app's own login, which no recovery ends. */
  async function prepareChange(member, email?) {
    const link = await app.emailChangeToken(member, email);
    return () => app.post('email/confirm', { token: link }, { token: jwt.sign({ id: member.id }) });
  }

  it('gives an address to one of the users who claim it, or sign up with it', async () => {
    for (let round = 0; round < 3; round += 1) {
      const email = newEmail();
      const sends = [await app.prepare(await app.signUpToken(email))];
      for (let count = 0; count < 3; count += 1)
        sends.push(await prepareChange(await app.newMember(), email));
      const outcomes = await outcomesOf(sends);
      expect(outcomes).toEqual([
        expect.stringMatching(/^20[04]$/),
        ...Array(3).fill('account_exists'),
      ]);
      expect(await app.usersWith(email)).toHaveLength(1);
    }
  });

  it("lets one of a user's links win, and that only once", async () => {
    const member = await app.newMember();
    const [first, second] = [await prepareChange(member), await prepareChange(member)];
    const outcomes = await outcomesOf([first, second, first, second]);
    expect(outcomes.filter((outcome) => outcome === '204')).toHaveLength(1);
    expect(outcomes.filter((outcome) => outcome.startsWith('5'))).toEqual([]);
    expect((await app.takeMails()).map(({ kind }) => kind)).toEqual(['email_changed']);
  });

  it('against a recovery from the old mailbox, lets exactly one of the two happen', async () => {
    for (let round = 0; round < ROUNDS; round += 1) {
      const member = await app.newMember();
      const recover = await app.prepare(await app.recoveryToken(member));
      const change = await prepareChange(member);
      const [recovered, changed] = await Promise.all([
        after(ROUNDS / 2, recover),
        after(2 * round, change),
      ]);
      const [old] = await app.nest.get(PasskeyService).list(member.id);
      const outcome = {
        statuses: [recovered.status, changed.status],
        hasOldEmail: (await app.emailOf(member)) === member.email,
        hasOldPasskey: old.enabled,
      };
      expect([
        { statuses: [200, 400], hasOldEmail: true, hasOldPasskey: false },
        { statuses: [401, 204], hasOldEmail: false, hasOldPasskey: true },
      ]).toContainEqual(outcome);
    }
  });

  it('leaves no working recovery link, whichever address asks for one meanwhile', async () => {
    for (let round = 0; round < ROUNDS / 2; round += 1) {
      const [member, email] = [await app.newMember(), newEmail()];
      const change = await prepareChange(member, email);
      // The look-up for a recovery mail comes up to 100 ms after its request.
      const asks = [member.email, email, email].map((address) =>
        app.post('recover', { email: address }),
      );
      expect((await after(25 * round, change)).status).toBe(204);
      await Promise.all(asks);
      for (const mail of (await app.takeMails()).filter(({ link }) => link))
        expect((await app.post('register/options', {}, { token: tokenIn(mail) })).status).toBe(401);
    }
  });
});
