// The people and accounts of one history, and the requests that several steps share. Each request asserts the
// answer that the model expects, and then updates the model.
import { randomUUID } from 'node:crypto';
import { tokenIn } from '../../../../support/accounts.js';
import { bodyOf, cookiesOf } from '../../../../support/client.js';
import { Account, MINUTE } from './account.js';
import { Device } from './device.js';

let accounts = 0;

export const newEmail = () => `${randomUUID()}@acme.example`;
export const outcomeOf = ({ status, body }) => [status, body.code].filter(Boolean).join(' ');

const newPerson = (deviceCount) => ({
  devices: Array.from({ length: deviceCount }, () => new Device()),
  /** In cookie mode, the session whose cookie the person's browser has for each site. */
  browser: new Map(),
  /** The addresses whose mail the person can read. */
  mailboxes: new Set(),
});

export class World {
  owner = Object.assign(newPerson(2), { hasPassword: true });
  intruder = newPerson(1);
  /** The account that the owner and the intruder fight over. */
  account;
  /** The accounts that it has replaced. */
  deletedAccounts = [];
  /** Another user, and an admin with the same id and email. No step may change what opens theirs. */
  bystanders = [];
  /** Each entry names a kind of mail, a site and an address that has had such a mail. */
  #mailsSoFar = new Set();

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
    const lacksPin = thing.lacksPin && this.options.requiresPin;
    return thing.works && Date.now() < thing.expiresAt && !lacksPin;
  }

  /** Whether the session's passkey was shown in the last five minutes. */
  isRecent(session) {
    return Date.now() < session.createdAt + 5 * MINUTE;
  }

  readersOf(email) {
    return [this.owner, this.intruder].filter(({ mailboxes }) => mailboxes.has(email));
  }

  /** The headers of someone who is signed in to the account, if there can be such a person. */
  anyLoginTo(account, site) {
    if (this.options.ownLogin) return { 'x-password': account.password };
    return account.all('session').find((each) => each.site === site && this.opens(each))?.as;
  }

  /** The reasons for which nobody at this site may change the account's email, or delete it. */
  refusalsOfChangeTo(account, site) {
    return account.hasPasskeysElsewhere(site) ? ['409 passkeys_elsewhere'] : [];
  }

  /**
   * Asserts that a request has caused the `expected` mail, and none of the `wrongKinds`. Returns nothing if the recipient's
   * limit has held the mail back, which it never does with the first.
   */
  async receive(site, expected, wrongKinds = []) {
    const mails = await this.app.takeMails(expected.kind, ...wrongKinds);
    const entry = `${expected.kind} ${site} ${expected.to}`;
    if (mails.length === 0 && this.#mailsSoFar.has(entry)) return undefined;
    this.#mailsSoFar.add(entry);
    expect(mails.map(({ kind, to, link }) => ({ kind, to, hasLink: !!link }))).toEqual([expected]);
    return mails[0];
  }

  async begin() {
    const [users, admins] = this.app.realms;
    if (this.options.signUp) await this.signUp({ usesCode: this.options.signUpCode });
    else await this.createOwnersAccount({ isInvited: this.options.ownerIsInvited });
    const { id, email } = this.account.user;
    this.bystanders.push(await this.createAccount(users));
    if (admins) this.bystanders.push(await this.createAccount(admins, { id, email }));

    const [site] = this.app.sites;
    for (const account of this.bystanders) {
      const person = newPerson(1);
      await this.useLink(person, await this.giveLink(account, person, site), person.devices[0]);
      await this.giveLink(account, person, site);
      if (this.options.codes) await this.makeCodes(person, account.all('session')[0]);
    }
  }

  async createAccount(realm, fields?) {
    const name = `Person ${(accounts += 1)}`;
    const user = await realm.users.create({ name, email: newEmail(), ...fields });
    return this.withNewPassword(new Account(realm, user));
  }

  /** Unless `fields` has an email, the account gets a new mailbox of the owner's. */
  async createOwnersAccount({ isInvited, ...fields }) {
    const { owner, app } = this;
    this.account = await this.createAccount(app.realms[0], fields);
    if (!fields.email) owner.mailboxes.add(this.account.user.email);
    if (!isInvited) return;
    const link = await this.giveLink(this.account, owner, app.sites[0]);
    await this.useLink(owner, link, owner.devices[0]);
  }

  /** The module or the app has deleted the user. Whoever had that account is an intruder in the next. */
  async closeAccount() {
    const { account } = this;
    // This also removes a soft-deleted row, which would keep the email taken.
    await account.realm.users.remove(account.user.id);
    account.realm.passwords.delete(account.password);
    account.close();
    this.deletedAccounts.push(account);
    this.intruder.hasPassword = false;
  }

  withNewPassword(account) {
    account.realm.passwords.delete(account.password);
    account.password = randomUUID();
    account.realm.passwords.set(account.password, account.user.id);
    return account;
  }

  async signUp({ usesCode }) {
    const { owner, app } = this;
    const [[realm], [site], [device]] = [app.realms, app.sites, owner.devices];
    const [client, email, name] = [realm.at(site), newEmail(), `Person ${(accounts += 1)}`];
    owner.mailboxes.add(email);
    const { request_token } = bodyOf(await client.post('signup', { name, email }), 202);
    const mail = await this.receive(site, { kind: 'sign_up', to: email, hasLink: true });
    const body = { request_token, code: mail.code };
    const token = usesCode
      ? bodyOf(await client.post('signup/code', body)).enrollment_token
      : tokenIn(mail);
    const { answer, passkey } = await this.register(client, { token }, device, true);

    const account = new Account(realm, { name, email, id: answer.body.user.id });
    // The link and the code share one use.
    account.add('link', site, [owner], { token: tokenIn(mail), works: false });
    if (mail.code) account.add('sign-up code', site, [owner], { body, works: false });
    // A phishing page could have asked for the code, so its passkey does not count as added by mail.
    const origin = { isFromSignUpOrLink: true, mailedTo: usesCode ? undefined : email };
    this.keepSession(owner, account.addPasskey(site, [owner], { ...passkey, ...origin }), answer);
    this.account = this.withNewPassword(account);
  }

  async giveLink(account, person, site) {
    const options = { rpId: site, login: true };
    const link = await account.realm.accounts.enrollmentLink(account.user.id, options);
    expect(new URL(link).origin).toBe(`https://${site}`);
    return account.add('link', site, [person], { token: tokenIn({ link }) });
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
    const { account, site, token, code, isRecoveryMail } = link;
    const as = { token, ...person.browser.get(site)?.as };
    const registered = await this.register(account.realm.at(site), as, device, true);
    if (!registered) return;
    link.works = false;
    if (isRecoveryMail) account.recoverByMail(site);
    if (code) account.recoverByCode(code);
    const fields = {
      ...registered.passkey,
      isFromSignUpOrLink: !code,
      mailedTo: isRecoveryMail ? account.user.email : undefined,
    };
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

  /** Returns the change that waits for its confirmation, unless the request was refused or no link was mailed. */
  async askForEmailChange({ account, site, passkey, as }, email) {
    const { ownLogin, recoveryByMail } = this.options;
    const refusals = this.refusalsOfChangeTo(account, site);
    if (ownLogin && recoveryByMail && account.isTooNew(passkey))
      refusals.push('403 passkey_too_new');
    const answer = await account.realm.at(site).post('email', { email }, as);
    expect(refusals.length > 0 ? refusals : ['202']).toContain(outcomeOf(answer));
    if (refusals.length > 0) return undefined;

    const isTaken = this.liveAccounts.some(
      ({ realm, user }) => realm === account.realm && user.email === email,
    );
    const kinds = ['email_change', 'email_in_use'];
    const expected = { kind: kinds[Number(isTaken)], to: email, hasLink: !isTaken };
    const mail = await this.receive(site, expected, kinds);
    if (!mail?.link) return undefined;
    const fields = { token: tokenIn(mail), passkey, email };
    return account.add('email change', site, this.readersOf(email), fields);
  }

  async confirmEmailChange({ account, site, token, email }, as) {
    const [refusal] = this.refusalsOfChangeTo(account, site);
    const answer = await account.realm.at(site).post('email/confirm', { token }, as);
    expect(outcomeOf(answer)).toBe(refusal ?? '204');
    if (!refusal) account.changeEmail(email);
  }

  async makeCodes(person, { account, site, as }) {
    const { codes } = bodyOf(await account.realm.at(site).post('recovery-codes', {}, as));
    account.endCodes((code) => code.site === site);
    // The codes of a set are alike, so the person saves only two.
    for (const code of codes.slice(0, 2)) account.add('code', site, [person], { code });
  }
}
