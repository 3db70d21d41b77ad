// What must be true after every step of a history.
import { outcomeOf } from './world.js';

/** Tries a thing at a realm's site, without using it up. Each returns the id and email or name of the user it opens. */
const ATTEMPTS = {
  async passkey({ device, credentialId }, client) {
    const assertion = device.sign(await client.options(), credentialId);
    const answer = assertion && (await client.post('verify', assertion));
    return bodyIfAccepted(answer)?.user.id;
  },
  async session({ token }, client, { realm }) {
    return bodyIfAccepted(await client.get(realm.mePath, { token }))?.name;
  },
  // These two sign nobody in, so they are tried together with the user's password.
  async proof({ proof }, client, { realm, password }) {
    return bodyIfAccepted(await client.get(realm.mePath, { proof, 'x-password': password }))?.name;
  },
  async 'trusted device'({ cookie }, client, { realm, password }) {
    return bodyIfAccepted(await client.get(realm.mePath, { cookie, 'x-password': password }))?.name;
  },
  async code({ code }, client, { user }) {
    const answer = await client.post('recover/code', { email: user.email, code });
    return bodyIfAccepted(answer) && user.name;
  },
  async link({ token }, client) {
    const answer = await client.post('register/options', {}, { token });
    return bodyIfAccepted(answer)?.user.displayName;
  },
  async 'sign-up code'({ body }, client, { realm }) {
    if (!realm.users.signUp) return undefined;
    return bodyIfAccepted(await client.post('signup/code', body)) && 'a new user';
  },
};

/** For these kinds, the request says whose account it is meant to open. */
const NAMES_ITS_USER = ['proof', 'trusted device', 'code'];

function bodyIfAccepted(answer) {
  if (answer && ![200, 401, 403].includes(answer.status))
    throw new Error(`An attempt got the status ${answer.status}: ${JSON.stringify(answer.body)}`);
  return answer?.status === 200 ? answer.body : undefined;
}

/** Tries a thing at every site of every realm, and where that matters for every user. */
async function whatOpensWith(thing, world) {
  const targets = NAMES_ITS_USER.includes(thing.kind)
    ? world.liveAccounts
    : world.app.realms.map((realm) => ({ realm }));
  const opened = [];
  for (const target of targets) {
    for (const site of world.app.sites) {
      const who = await ATTEMPTS[thing.kind](thing, target.realm.at(site), target);
      if (who !== undefined) opened.push(`${who} at ${site} of ${target.realm.name ?? 'users'}`);
    }
  }
  return opened;
}

function whatShouldOpenWith(thing, world) {
  const { kind, site, account } = thing;
  if (!world.opens(thing)) return [];
  const who = kind === 'passkey' ? account.user.id : account.user.name;
  return [`${who} at ${site} of ${account.realm.name ?? 'users'}`];
}

/**
 * The app may refresh a login that carries a session for as long as that session works. Once the session has
 * expired, the login alone adds no passkey. Once it has ended, the login counts for nothing.
 */
async function checkRefreshedLogin({ account: { realm }, site, token, works }) {
  const login = realm.logins.get(token);
  if (!login) return;
  const passkey = { ...login.passkey, expiresAt: Date.now() - 1 };
  const refreshed = `${token}-refreshed`;
  realm.logins.set(refreshed, { ...login, passkey });
  expect({
    mayRefresh: await realm.passkeys.isSessionValid(passkey),
    status: (await realm.at(site).post('register/options', {}, { token: refreshed })).status,
  }).toEqual({ mayRefresh: works, status: works ? 403 : 401 });
}

/**
 * Trying a change of email would use it up. So it is tried only where it must fail: for other users, at other sites,
 * and everywhere once it has ended. The step that confirms it shows that it works until then.
 */
async function checkEmailChange(change, world) {
  for (const account of world.liveAccounts) {
    for (const site of world.app.sites) {
      const as = world.anyLoginTo(account, site);
      const mustWork = account === change.account && site === change.site && world.opens(change);
      if (!as || mustWork) continue;
      const answer = await account.realm
        .at(site)
        .post('email/confirm', { token: change.token }, as);
      const refusals = ['400 email_link_invalid', ...world.refusalsOfChangeTo(account, site)];
      expect(refusals).toContain(outcomeOf(answer));
    }
  }
}

/** Exactly what the model says opens an account, and nothing counts for another user, site or realm. */
export async function checkWaysIn(world, accounts) {
  const all = (...kinds) => accounts.flatMap((account) => account.all(...kinds));
  const things = all(...Object.keys(ATTEMPTS));
  const opened = await Promise.all(things.map((thing) => whatOpensWith(thing, world)));
  for (const [index, thing] of things.entries()) {
    const name = `${thing.kind} ${thing.account.things.indexOf(thing)} of ${thing.account.user.name}`;
    expect({ [name]: opened[index] }).toEqual({ [name]: whatShouldOpenWith(thing, world) });
  }

  await Promise.all(all('session').map(checkRefreshedLogin));
  await Promise.all(all('email change').map((change) => checkEmailChange(change, world)));

  const { realm, user } = world.account;
  expect({ email: (await realm.users.find(user.id)).email }).toEqual({ email: user.email });
  const listed = await realm.accounts.listSessions(user.id);
  const kinds = ['trusted device', ...(world.loginCarriesSession ? [] : ['session'])];
  const live = world.account.all(...kinds).filter((thing) => world.opens(thing));
  expect({ listedSessions: listed.length }).toEqual({ listedSessions: live.length });
}

/** Whether the owner can really sign in with a passkey of their own. */
export function ownerHasPasskey(world) {
  return world.account.passkeys.some(
    (passkey) =>
      world.owner.devices.includes(passkey.device) &&
      passkey.device.has(passkey.credentialId) &&
      world.opens(passkey),
  );
}
