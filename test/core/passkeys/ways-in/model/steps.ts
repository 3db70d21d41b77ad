// The steps of which a history is made. Each gets the world and some random choices, and returns false if it
// cannot be taken now. `weight` says how often it is tried, and `needs` names an option that it needs.
// Some histories focus on changes of email and on deletions. They have only the steps with a `focusWeight`.
import { randomBytes } from 'node:crypto';
import { tokenIn } from '../../../../support/accounts.js';
import { bodyOf, cookiesOf, expectRefusal } from '../../../../support/client.js';
import { advanceClock } from '../../../../support/clock.js';
import { DAY, HOUR, MINUTE } from './account.js';
import { newEmail, outcomeOf } from './world.js';

/** Picks from the end, so that small numbers choose what is newest. */
const pick = (list, number) => list.at(-1 - (number % list.length));

function canUse(person, thing) {
  return thing.holders.has(person) || (!!thing.device && thing.device === person.borrowedDevice);
}

function usable(world, person, kind) {
  return world.account.all(kind).filter((thing) => world.opens(thing) && canUse(person, thing));
}

/** A step that a person takes with a recent passkey. They sign in first if they have to, and can. */
function signedIn(step) {
  return async (world, choices) => {
    const { person, first } = choices;
    const passkey = pick(usable(world, person, 'passkey'), first);
    const recent = usable(world, person, 'session').filter((each) => world.isRecent(each));
    const session = pick(recent, first) ?? (passkey && (await world.signIn(person, passkey)));
    if (!session) return false;
    const client = world.account.realm.at(session.site);
    const listed = world.account.passkeys.filter(({ site }) => site === session.site);
    await step(world, { ...choices, session, client, listed });
  };
}

/** Deletes or disables a passkey through the routes. */
function takeAway(change, send) {
  return signedIn(async (world, { person, second, session, client, listed }) => {
    const passkey = pick(listed, second);
    const others = listed.filter((other) => other !== passkey && world.opens(other));
    // The module cannot know whose a passkey is. So the owner does not rely on one that is not theirs.
    const reliesOnIntruder = others.length > 0 && !others.some((other) => canUse(person, other));
    if (person === world.owner && reliesOnIntruder) return;
    const answer = await send(client, String(passkey.id), session.as);
    if (answer.status === 409) {
      expectRefusal(answer, 409, 'last_passkey');
      expect([world.keepsLastPasskey, passkey.works, others]).toEqual([true, true, []]);
    } else {
      expect(answer.status).toBeLessThan(300);
      world.account[change]([passkey]);
    }
  });
}

const deletePasskey = takeAway('remove', (client, id, as) =>
  client.send('DELETE', id, undefined, as),
);

function newMailboxOf(person) {
  const email = newEmail();
  person.mailboxes.add(email);
  return email;
}

/** Returns false if the change was refused, or the person cannot read its link. */
async function changeEmail(world, person, session, email) {
  const change = await world.askForEmailChange(session, email);
  if (!change?.holders.has(person)) return false;
  await world.confirmEmailChange(change, session.as);
  return true;
}

async function askForRecoveryMail(world, { person, site, second, device }) {
  const { account } = world;
  const { email } = account.user;
  bodyOf(await account.realm.at(site).post('recover', { email }), 202);
  const kinds = ['recovery', 'recovery_delayed'];
  const isDelayed = account.isRecoveryDelayed;
  const expected = { kind: kinds[Number(isDelayed)], to: email, hasLink: !isDelayed };
  const mail = await world.receive(site, expected, kinds);
  if (!mail?.link) return;
  const fields = { token: tokenIn(mail), isRecoveryMail: true };
  const link = account.add('link', site, world.readersOf(email), fields);
  if (canUse(person, link) && second % 2) await world.useLink(person, link, device);
}

export const STEPS_OF_PEOPLE = {
  'signs in': {
    weight: 3,
    focusWeight: 1,
    async take(world, { person, first }) {
      const passkey = pick(usable(world, person, 'passkey'), first);
      return !!passkey && (await world.signIn(person, passkey));
    },
  },
  'signs out': {
    take: signedIn(async (_, { session, client }) => {
      bodyOf(await client.post('logout', {}, session.as), 204);
      session.account.realm.logins.delete(session.token);
      session.works = false;
    }),
  },
  'gets a proof and trusts the device': {
    needs: 'ownLogin',
    async take(world, { person, first }) {
      const passkey = pick(usable(world, person, 'passkey'), first);
      if (!passkey) return false;
      const { account, site, device, credentialId } = passkey;
      const client = account.realm.at(site);
      const assertion = device.sign(await client.options(), credentialId);
      const answer = await client.post('verify', { ...assertion, remember: true });
      account.add('proof', site, [person], { passkey, proof: bodyOf(answer).proof });
      const [cookie] = /[^ ]*_device=[^;]*/.exec(cookiesOf(answer)) ?? [];
      if (cookie) account.add('trusted device', site, [person], { passkey, cookie });
    },
  },
  'adds a passkey with the password': {
    weight: 3,
    needs: 'ownLogin',
    async take(world, { person, site, device }) {
      if (!person.hasPassword) return false;
      const { realm, password, passkeys } = world.account;
      const [client, as] = [realm.at(site), { 'x-password': password }];
      if (passkeys.length > 0)
        return expectRefusal(
          await client.post('register/options', {}, as),
          403,
          'passkey_required',
        );
      const { passkey } = await world.register(client, as, device);
      world.account.addPasskey(site, [person], passkey);
    },
  },
  'adds a passkey while signed in': {
    weight: 2,
    take: signedIn(async (world, { person, device, session, client }) => {
      const registered = await world.register(client, session.as, device);
      if (registered) world.account.addPasskey(session.site, [person], registered.passkey);
    }),
  },
  'adds a passkey with a link': {
    weight: 6,
    focusWeight: 2,
    async take(world, { person, first, device }) {
      const link = pick(usable(world, person, 'link'), first);
      return !!link && (await world.useLink(person, link, device));
    },
  },
  'deletes a passkey': {
    weight: 2,
    take: deletePasskey,
  },
  'deletes as many passkeys as possible': {
    weight: 3,
    async take(world, choices) {
      for (let tries = world.account.passkeys.length; tries >= 0; tries--)
        await deletePasskey(world, { ...choices, second: choices.second + tries });
    },
  },
  'disables a passkey': {
    take: takeAway('disable', (client, id, as) => client.send('PATCH', id, { enabled: false }, as)),
  },
  'enables a passkey': {
    weight: 4,
    take: signedIn(async (_, { second, session, client, listed }) => {
      const passkey = pick(
        listed.filter(({ works }) => !works),
        second,
      );
      if (!passkey) return;
      bodyOf(await client.send('PATCH', String(passkey.id), { enabled: true }, session.as));
      passkey.works = true;
    }),
  },
  'makes codes': {
    weight: 5,
    focusWeight: 1,
    needs: 'codes',
    take: signedIn((world, { person, session }) => world.makeCodes(person, session)),
  },
  'enters a code': {
    weight: 3,
    focusWeight: 1,
    needs: 'codes',
    async take(world, { person, first, second, device }) {
      const code = pick(usable(world, person, 'code'), first);
      if (!code) return false;
      const { realm, user } = world.account;
      const body = { email: user.email, code: code.code };
      const token = bodyOf(await realm.at(code.site).post('recover/code', body)).enrollment_token;
      const link = world.account.add('link', code.site, [person], { token, code });
      if (second % 2) await world.useLink(person, link, device);
    },
  },
  'asks for a recovery mail': {
    weight: 4,
    focusWeight: 4,
    needs: 'recoveryByMail',
    take: askForRecoveryMail,
  },
  'ends the other sessions': {
    focusWeight: 1,
    take: signedIn(async (world, { session, client }) => {
      bodyOf(await client.send('DELETE', 'sessions', undefined, session.as), 204);
      if (world.loginCarriesSession) world.account.replaceStamps();
      else world.account.endSessions((other) => other !== session);
    }),
  },
  'locks the account down': {
    weight: 2,
    focusWeight: 1,
    take: signedIn(async (world, { session, client }) => {
      bodyOf(await client.post('lock-down', {}, session.as), 204);
      world.account.lockDown([session.passkey], { sparesRecoveryMails: true });
    }),
  },
  'asks for a change of email': {
    weight: 2,
    focusWeight: 4,
    needs: 'changeEmail',
    take: signedIn(async (world, { person, first, second, session }) => {
      const earlier = second === 1 && pick(world.account.earlierEmails, first);
      const taken = second === 2 && first < 2 && world.bystanders[0].user.email;
      await world.askForEmailChange(session, earlier || taken || newMailboxOf(person));
    }),
  },
  'adds a passkey, and asks with it for a change of email': {
    focusWeight: 2,
    needs: 'changeEmail',
    take: signedIn(async (world, { person, device, session, client }) => {
      const registered = await world.register(client, session.as, device);
      if (!registered) return;
      const passkey = world.account.addPasskey(session.site, [person], registered.passkey);
      await world.askForEmailChange(await world.signIn(person, passkey), newMailboxOf(person));
    }),
  },
  'confirms a change of email': {
    weight: 2,
    focusWeight: 7,
    needs: 'changeEmail',
    async take(world, { person, first, second }) {
      const change = pick(usable(world, person, 'email change'), first);
      if (!change) return false;
      const usesPassword = world.options.ownLogin && person.hasPassword && second % 2;
      const session = usable(world, person, 'session').find(({ site }) => site === change.site);
      const as = usesPassword ? { 'x-password': world.account.password } : session?.as;
      return !!as && (await world.confirmEmailChange(change, as));
    },
  },
  'changes the email at once, and perhaps back': {
    focusWeight: 5,
    needs: 'changeEmail',
    take: signedIn(async (world, { person, second, session }) => {
      const { email } = world.account.user;
      const isChanged = await changeEmail(world, person, session, newMailboxOf(person));
      if (isChanged && second > 0) await changeEmail(world, person, session, email);
    }),
  },
  'tries to change the email or delete the account without a recent passkey': {
    focusWeight: 1,
    async take(world, { person, site, second }) {
      const { account, options } = world;
      const session = usable(world, person, 'session').find((each) => !world.isRecent(each));
      const hasPassword = options.ownLogin && person.hasPassword;
      const as = session?.as ?? (hasPassword && { 'x-password': account.password });
      if (!as || !options[second % 2 ? 'changeEmail' : 'deleteAccount']) return false;
      const client = account.realm.at(session?.site ?? site);
      const answer = await (second % 2
        ? client.post('email', { email: newMailboxOf(person) }, as)
        : client.send('DELETE', 'account', undefined, as));
      expectRefusal(answer, 403, 'passkey_required');
    },
  },
  'deletes the account, and the owner gets a new one': {
    focusWeight: 3,
    needs: 'deleteAccount',
    take: signedIn(async (world, { first, second, session, client }) => {
      const { account, options } = world;
      const { id, email } = account.user;
      const [refusal] = world.refusalsOfChangeTo(account, session.site);
      const answer = await client.send('DELETE', 'account', undefined, session.as);
      expect(outcomeOf(answer)).toBe(refusal ?? '204');
      if (refusal) return;
      expect(await account.realm.users.find(id)).toBeFalsy();
      await world.closeAccount();
      if (options.signUp && second % 2)
        return world.signUp({ usesCode: options.signUpCode && second === 1 });
      await world.createOwnersAccount({
        isInvited: true,
        ...(options.reusesIds && { id }),
        ...(first > 0 && { email }),
      });
    }),
  },
};

/** A call of the app for the account, and what the model makes of it. */
function call(service, method, updateModel) {
  return async ({ account }) => {
    await account.realm[service][method](account.user.id);
    updateModel(account);
  };
}

/** The app deletes the user, and makes another. */
function replaceUser(service, method, { keepsEmail }) {
  return async (world) => {
    const { realm, user } = world.account;
    await realm[service][method](user.id);
    await world.closeAccount();
    await world.createOwnersAccount({
      isInvited: false,
      ...(world.options.reusesIds && { id: user.id }),
      ...(keepsEmail && { email: user.email }),
    });
  };
}

/**
 * The first leaves sessions and links alive. The others end a little before and after a delay of 72 hours. No sum of them
 * falls into the minute by which the module may round that delay up.
 */
const PAUSES = [10 * MINUTE, 72 * HOUR - 5 * MINUTE, 72 * HOUR + MINUTE];

export const OTHER_STEPS = {
  'time passes, and someone asks for a recovery mail if that was delayed': {
    focusWeight: 4,
    async take(world, choices) {
      const wasDelayed = world.options.recoveryByMail && world.account.isRecoveryDelayed;
      advanceClock(pick(PAUSES, choices.first));
      if (wasDelayed) await askForRecoveryMail(world, choices);
    },
  },
  'the intruder gains or loses the password': {
    weight: 2,
    needs: 'ownLogin',
    take({ intruder }) {
      intruder.hasPassword = !intruder.hasPassword;
    },
  },
  "the intruder gains or loses one of the owner's mailboxes": {
    focusWeight: 1,
    take({ intruder, owner }, { first }) {
      const email = pick([...owner.mailboxes], first);
      if (!intruder.mailboxes.delete(email)) intruder.mailboxes.add(email);
    },
  },
  "the intruder gains or loses one of the owner's devices": {
    take({ intruder, owner }, { first }) {
      intruder.borrowedDevice = intruder.borrowedDevice ? undefined : pick(owner.devices, first);
    },
  },
  'the intruder steals a session': {
    focusWeight: 1,
    take(world, { first }) {
      pick(usable(world, world.owner, 'session'), first)?.holders.add(world.intruder);
    },
  },
  'the app mails an invitation that lasts a week': {
    weight: 2,
    focusWeight: 3,
    async take(world, { person, site, second, device }) {
      const { account } = world;
      const [{ id, email }, ttlMs] = [account.user, 7 * DAY];
      await account.realm.accounts.invite(id, { rpId: site, login: true, ttlMs });
      const mails = await world.app.takeMails('invitation');
      expect(mails.map(({ to }) => to)).toEqual([email]);
      const fields = { token: tokenIn(mails[0]), expiresAt: Date.now() + ttlMs };
      const link = account.add('link', site, world.readersOf(email), fields);
      if (canUse(person, link) && second % 2) await world.useLink(person, link, device);
    },
  },
  'the app sends a link': {
    weight: 4,
    focusWeight: 2,
    async take(world, { person, site, second, device }) {
      const link = await world.giveLink(world.account, person, site);
      if (second % 2) await world.useLink(person, link, device);
    },
  },
  'the app imports a passkey that has no PIN': {
    weight: 5,
    needs: 'requiresPin',
    async take({ account, owner }, { site, first }) {
      const device = pick(owner.devices, first);
      const fields = device.createElsewhere(site, randomBytes(16).toString('base64url'));
      const { id, credentialId } = await account.realm.passkeys.import(account.user.id, {
        ...fields,
        uvInitialized: false,
      });
      account.addPasskey(site, [owner], { id, device, credentialId, lacksPin: true });
    },
  },
  'the app calls lockDown': {
    needs: 'appIntervenes',
    async take({ account }, { first, second }) {
      const except = second % 2 ? [] : [pick(account.passkeys, first)].filter(Boolean);
      await account.realm.accounts.lockDown(account.user.id, { except });
      account.lockDown(except);
    },
  },
  'the app calls remove': {
    needs: 'appIntervenes',
    async take({ account }, { first }) {
      const passkey = pick(account.passkeys, first);
      if (!passkey) return false;
      await account.realm.passkeys.remove(account.user.id, passkey.id);
      account.remove([passkey]);
    },
  },
  'the app calls revokeEnrollments': {
    needs: 'appIntervenes',
    take: call('accounts', 'revokeEnrollments', (account) => account.endLinks()),
  },
  'the app calls revokeSessions': {
    needs: 'appIntervenes',
    take: call('passkeys', 'revokeSessions', (account) => account.replaceStamps()),
  },
  // Few histories would otherwise replace a stamp, and end no links, while a change of email is waiting.
  'the app calls revokeSessions between a request for a change of email and a login': {
    focusWeight: 2,
    needs: 'changeEmail',
    take: signedIn(async (world, { person, session }) => {
      const { account } = world;
      await world.askForEmailChange(session, newMailboxOf(person));
      await account.realm.passkeys.revokeSessions(account.user.id);
      account.replaceStamps();
      if (usable(world, person, 'passkey').includes(session.passkey))
        await world.signIn(person, session.passkey);
    }),
  },
  'the app calls disableAll': {
    needs: 'appIntervenes',
    take: call('passkeys', 'disableAll', (account) => account.disable(account.passkeys)),
  },
  'the app calls removeAll': {
    needs: 'appIntervenes',
    take: call('passkeys', 'removeAll', (account) => account.remove(account.passkeys)),
  },
  'the app calls removeRecoveryCodes': {
    needs: 'codes',
    take: call('accounts', 'removeRecoveryCodes', (account) => account.endCodes()),
  },
  'the app erases the user, and makes one with the same email': {
    needs: 'appIntervenes',
    take: replaceUser('accounts', 'erase', { keepsEmail: true }),
  },
  'the app deletes the user after removeAll, and makes another': {
    needs: 'appIntervenes',
    take: replaceUser('passkeys', 'removeAll', { keepsEmail: false }),
  },
};
