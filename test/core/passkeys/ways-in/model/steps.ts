// The steps of which a history is made. Each gets the world and some random choices, and returns false if it
// cannot be taken now. `weight` says how often it is tried, and `needs` names an option that it needs.
import { randomBytes } from 'node:crypto';
import { bodyOf, cookiesOf, expectRefusal } from '../../../../support/client.js';

/** Picks from the end, so that small numbers choose what is newest. */
const pick = (list, number) => list.at(-1 - (number % list.length));

function canUse(person, thing) {
  return thing.holders.has(person) || (!!thing.device && thing.device === person.borrowedDevice);
}

function usable(world, person, kind) {
  return world.account.all(kind).filter((thing) => world.opens(thing) && canUse(person, thing));
}

/** A step that a person takes while signed in. They sign in first if they have to, and can. */
function signedIn(step) {
  return async (world, choices) => {
    const { person, first } = choices;
    const passkey = pick(usable(world, person, 'passkey'), first);
    const session =
      pick(usable(world, person, 'session'), first) ??
      (passkey && (await world.signIn(person, passkey)));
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

export const STEPS_OF_PEOPLE = {
  'signs in': {
    weight: 3,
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
    needs: 'codes',
    take: signedIn((world, { person, session }) => world.makeCodes(person, session)),
  },
  'enters a code': {
    weight: 3,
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
    needs: 'recoveryByMail',
    async take(world, { person, site, second, device }) {
      const { realm, user } = world.account;
      bodyOf(await realm.at(site).post('recover', { email: user.email }), 202);
      const token = await world.app.takeMailedToken();
      const readers = [world.owner, world.intruder].filter(({ hasMailbox }) => hasMailbox);
      const link = token && world.account.add('link', site, readers, { token, isByMail: true });
      if (link && person.hasMailbox && second % 2) await world.useLink(person, link, device);
    },
  },
  'ends the other sessions': {
    take: signedIn(async (world, { session, client }) => {
      bodyOf(await client.send('DELETE', 'sessions', undefined, session.as), 204);
      world.account.endSessions((other) => other !== session || world.loginCarriesSession);
    }),
  },
  'locks the account down': {
    weight: 2,
    take: signedIn(async (world, { session, client }) => {
      bodyOf(await client.post('lock-down', {}, session.as), 204);
      world.account.lockDown([session.passkey], { sparesMailedLinks: true });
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

/** The app deletes the user, and makes another. Whoever had the old account is now an intruder in the new one. */
function replaceUser(service, method, { keepsEmail }) {
  return async (world) => {
    const { account, options } = world;
    const { realm, user } = account;
    await realm[service][method](user.id);
    await realm.users.remove(user.id);
    realm.passwords.delete(account.password);
    account.close();
    world.deletedAccounts.push(account);
    world.intruder.hasPassword = false;
    world.account = await world.createAccount(realm, {
      ...(options.reusesIds && { id: user.id }),
      ...(keepsEmail && { email: user.email }),
    });
  };
}

export const OTHER_STEPS = {
  'the intruder gains or loses the password': {
    weight: 2,
    needs: 'ownLogin',
    take({ intruder }) {
      intruder.hasPassword = !intruder.hasPassword;
    },
  },
  'the intruder gains or loses the mailbox': {
    needs: 'recoveryByMail',
    take({ intruder }) {
      intruder.hasMailbox = !intruder.hasMailbox;
    },
  },
  "the intruder gains or loses one of the owner's devices": {
    take({ intruder, owner }, { first }) {
      intruder.borrowedDevice = intruder.borrowedDevice ? undefined : pick(owner.devices, first);
    },
  },
  'the intruder steals a session': {
    take(world, { first }) {
      pick(usable(world, world.owner, 'session'), first)?.holders.add(world.intruder);
    },
  },
  'the app sends a link': {
    weight: 6,
    async take(world, { person, site, second, device }) {
      const link = await world.invite(world.account, person, site);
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
    take: call('passkeys', 'revokeSessions', (account) => account.endSessions()),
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
