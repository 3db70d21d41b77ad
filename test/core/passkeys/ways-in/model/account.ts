// The model: what should open an account, as the table in docs/guides/lock-down-an-account.md says. It shares no code with src/.
//
// Everything that was ever issued stays in `things`, also after it has ended, so that it is tried again after
// every step. A thing has a `kind`, a `site`, and the people who hold it. `works` says what the model expects.

export class Account {
  things = [];

  constructor(
    public realm,
    public user,
  ) {}

  add(kind, site, holders, fields) {
    const thing = { kind, site, holders: new Set(holders), works: true, account: this, ...fields };
    this.things.push(thing);
    return thing;
  }

  all(...kinds) {
    return this.things.filter(({ kind }) => kinds.includes(kind));
  }

  /** The passkeys that the user's list shows. */
  get passkeys() {
    return this.all('passkey').filter(({ isDeleted }) => !isDeleted);
  }

  addPasskey(site, holders, fields, { withCode = false } = {}) {
    if (this.passkeys.length === 0 && !withCode) this.endCodes();
    return this.add('passkey', site, holders, fields);
  }

  disable(passkeys) {
    for (const passkey of passkeys) passkey.works = false;
    this.endSessions(({ passkey }) => passkeys.includes(passkey));
  }

  remove(passkeys) {
    this.disable(passkeys);
    for (const passkey of passkeys) passkey.isDeleted = true;
    if (this.passkeys.length === 0) this.endCodes();
  }

  endSessions(which?) {
    end(this.all('session', 'proof', 'trusted device'), which);
  }

  endCodes(which?) {
    end(this.all('code'), which);
    end(this.all('link'), ({ code }) => code?.works === false);
  }

  endLinks(which?) {
    end(this.all('link'), which);
  }

  recoverByCode(code) {
    this.endSessions();
    code.works = false;
    this.endLinks();
  }

  recoverByMail(site) {
    this.lockDown(this.passkeys.filter((passkey) => passkey.site !== site && passkey.isByMail));
  }

  lockDown(spared, { sparesMailedLinks = false } = {}) {
    this.disable(this.passkeys.filter((passkey) => !spared.includes(passkey)));
    this.endSessions();
    this.endCodes();
    this.endLinks(({ isByMail }) => !(sparesMailedLinks && isByMail));
  }

  /** The user is deleted, so nothing of theirs may work any more. */
  close() {
    this.remove(this.passkeys);
    this.endLinks();
  }
}

function end(things, which = () => true) {
  for (const thing of things.filter(which)) thing.works = false;
}
