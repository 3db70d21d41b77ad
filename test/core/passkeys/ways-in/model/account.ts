// The model: what should open an account, as the table in docs/guides/lock-down-an-account.md says. It shares no code with src/.
//
// Everything that was ever issued stays in `things`, also after it has ended, so that it is tried again after
// every step. A thing has a `kind`, a `site`, and the people who hold it. `works` is false once an event has ended
// it, and it also stops working at `expiresAt`.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Recovery by mail waits this long after a change of email, and some passkeys wait as long before they can ask for one. */
const DELAY = 72 * HOUR;

/** These are the defaults of the options. Passkeys and recovery codes do not expire. */
const LIFETIMES = {
  session: 12 * HOUR,
  proof: 5 * MINUTE,
  'trusted device': 30 * DAY,
  link: 15 * MINUTE,
  'email change': 15 * MINUTE,
};

export class Account {
  things = [];
  /** The addresses that the account had before its present one, the latest last. */
  earlierEmails = [];
  emailChangedAt = -Infinity;

  constructor(
    public realm,
    public user,
  ) {}

  add(kind, site, holders, fields) {
    const thing = {
      kind,
      site,
      holders: new Set(holders),
      works: true,
      account: this,
      createdAt: Date.now(),
      expiresAt: Date.now() + (LIFETIMES[kind] ?? Infinity),
      ...fields,
    };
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

  get isRecoveryDelayed() {
    return Date.now() < this.emailChangedAt + DELAY;
  }

  hasPasskeysElsewhere(site) {
    return this.passkeys.some((passkey) => passkey.works && passkey.site !== site);
  }

  /** Whether a stolen password may have led to this passkey in the last 72 hours. */
  isTooNew({ isFromSignUpOrLink, createdAt }) {
    return !isFromSignUpOrLink && Date.now() < createdAt + DELAY;
  }

  addPasskey(site, holders, fields, { withCode = false } = {}) {
    if (this.passkeys.length === 0 && !withCode) this.endCodes();
    return this.add('passkey', site, holders, fields);
  }

  disable(passkeys) {
    for (const passkey of passkeys) passkey.works = false;
    this.replaceStamps(passkeys);
  }

  remove(passkeys) {
    this.disable(passkeys);
    for (const passkey of passkeys) passkey.isDeleted = true;
    if (this.passkeys.length === 0) this.endCodes();
  }

  endSessions(which) {
    end(this.all('session', 'proof', 'trusted device'), which);
  }

  /** This ends the sessions of the passkeys, and the changes of email that they have asked for. */
  replaceStamps(passkeys = this.passkeys) {
    const isTheirs = ({ passkey }) => passkeys.includes(passkey);
    this.endSessions(isTheirs);
    end(this.all('email change'), isTheirs);
  }

  endCodes(which?) {
    end(this.all('code'), which);
    end(this.all('link'), ({ code }) => code?.works === false);
  }

  endLinks(which?) {
    end(this.all('link', 'email change'), which);
  }

  changeEmail(email) {
    this.earlierEmails.push(this.user.email);
    this.user = { ...this.user, email };
    this.emailChangedAt = Date.now();
    this.endLinks();
  }

  recoverByCode(code) {
    this.replaceStamps();
    code.works = false;
    this.endLinks();
  }

  recoverByMail(site) {
    const { email } = this.user;
    this.lockDown(this.passkeys.filter((other) => other.site !== site && other.mailedTo === email));
  }

  lockDown(spared, { sparesRecoveryMails = false } = {}) {
    this.disable(this.passkeys.filter((passkey) => !spared.includes(passkey)));
    this.replaceStamps();
    this.endCodes();
    this.endLinks(({ isRecoveryMail }) => !(sparesRecoveryMails && isRecoveryMail));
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
