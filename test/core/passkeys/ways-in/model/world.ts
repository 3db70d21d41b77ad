// The people and accounts of one history, and the requests that several steps share. Each request asserts the
// answer that the model expects, and then updates the model.
import { randomUUID } from 'node:crypto';
import { bodyOf, cookiesOf } from '../../../../support/client.js';
import { Account } from './account.js';
import { Device } from './device.js';

let accounts = 0;

const newPerson = (deviceCount) => ({
  devices: Array.from({ length: deviceCount }, () => new Device()),
  /** In cookie mode, the session whose cookie the person's browser has for each site. */
  browser: new Map(),
});

export class World {
  owner = Object.assign(newPerson(2), { hasPassword: true, hasMailbox: true });
  intruder = newPerson(1);
  /** The account that the owner and the intruder fight over. */
  account;
  /** The accounts that it has replaced. */
  deletedAccounts = [];
  /** Another user, and an admin with the same id and email. No step may change what opens theirs. */
  bystanders = [];

  constructor(
    public app,
    public options,
  ) {}

  get liveAccounts() {
    return [this.account, ...this.bystanders];
  }

  /** Whether the routes must refuse to take a last passkey away. */
  get keepsLastPasskey() {
    const { signUp, codes, recoveryByMail, ownLogin } = this.options;
    return signUp || (codes && !recoveryByMail && !ownLogin);
  }

  get loginCarriesSession() {
    return this.options.sessionsIn === 'the login';
  }

  opens(thing) {
    return thing.works && !(thing.lacksPin && this.options.requiresPin);
  }

  async begin() {
    const [users, admins] = this.app.realms;
    this.account = await (this.options.signUp ? this.signUp() : this.createAccount(users));
    const { id, email } = this.account.user;
    this.bystanders.push(await this.createAccount(users));
    if (admins) this.bystanders.push(await this.createAccount(admins, { id, email }));

    const [site] = this.app.sites;
    if (this.options.ownerIsInvited && !this.options.signUp) {
      const { account, owner } = this;
      await this.useLink(owner, await this.invite(account, owner, site), owner.devices[0]);
    }
    for (const account of this.bystanders) {
      const person = newPerson(1);
      await this.useLink(person, await this.invite(account, person, site), person.devices[0]);
      await this.invite(account, person, site);
      if (this.options.codes) await this.makeCodes(person, account.all('session')[0]);
    }
  }

  async createAccount(realm, fields?) {
    const name = `Person ${(accounts += 1)}`;
    const user = await realm.users.create({
      name,
      email: `${randomUUID()}@acme.example`,
      ...fields,
    });
    return this.withNewPassword(new Account(realm, user));
  }

  withNewPassword(account) {
    account.realm.passwords.delete(account.password);
    account.password = randomUUID();
    account.realm.passwords.set(account.password, account.user.id);
    return account;
  }

  async signUp() {
    const [[realm], [site], [device]] = [this.app.realms, this.app.sites, this.owner.devices];
    const fields = { name: `Person ${(accounts += 1)}`, email: `${randomUUID()}@acme.example` };
    bodyOf(await realm.at(site).post('signup', fields), 202);
    const token = await this.app.takeMailedToken();
    const { answer, passkey } = await this.register(realm.at(site), { token }, device, true);
    const account = new Account(realm, { ...fields, id: answer.body.user.id });
    const added = account.addPasskey(site, [this.owner], { ...passkey, isByMail: true });
    this.keepSession(this.owner, added, answer);
    return this.withNewPassword(account);
  }

  async invite(account, person, site) {
    const options = { rpId: site, login: true };
    const token = await account.realm.passkeys.createEnrollment(account.user.id, options);
    return account.add('link', site, [person], { token });
  }

  /** Returns nothing if the device refuses, because it already has a passkey for the account. */
  async register(client, as, device, login = false) {
    const credential = device.create(bodyOf(await client.post('register/options', {}, as)));
    if (!credential) return undefined;
    const answer = await client.post('register', { ...credential, login }, as);
    const { id } = bodyOf(answer).passkey;
    return { answer, passkey: { id, device, credentialId: credential.id } };
  }

  async useLink(person, link, device) {
    const { account, site, token, code, isByMail } = link;
    const as = { token, ...person.browser.get(site)?.as };
    const registered = await this.register(account.realm.at(site), as, device, true);
    if (!registered) return;
    link.works = false;
    if (isByMail) account.recoverByMail(site);
    if (code) account.recoverByCode(code);
    const fields = { ...registered.passkey, isByMail };
    const passkey = account.addPasskey(site, [person], fields, { withCode: !!code });
    this.keepSession(person, passkey, registered.answer);
  }

  async signIn(person, passkey) {
    const client = passkey.account.realm.at(passkey.site);
    const assertion = passkey.device.sign(await client.options(), passkey.credentialId);
    const answer = await client.post('login', assertion, person.browser.get(passkey.site)?.as);
    return this.keepSession(person, passkey, answer);
  }

  keepSession(person, passkey, answer) {
    const { account, site } = passkey;
    const cookie = cookiesOf(answer);
    const token = bodyOf(answer).token ?? cookie.split('=')[1];
    const as = cookie ? { cookie } : { token };
    const session = account.add('session', site, [person], { passkey, token, as });
    if (cookie) {
      const replaced = person.browser.get(site);
      if (replaced) replaced.works = false;
      person.browser.set(site, session);
    }
    return session;
  }

  async makeCodes(person, { account, site, as }) {
    const { codes } = bodyOf(await account.realm.at(site).post('recovery-codes', {}, as));
    account.endCodes((code) => code.site === site);
    // The codes of a set are alike, so the person saves only two.
    for (const code of codes.slice(0, 2)) account.add('code', site, [person], { code });
  }
}
