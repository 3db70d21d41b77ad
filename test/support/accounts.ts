import { ModulesContainer } from '@nestjs/core';
import { PasskeyEvents, PasskeyService } from 'nestjs-passkey';
import { MailQueue } from '../../src/features/mail/mail-queue.js';
import { TestApp } from './app.js';
import { bodyOf, newDevice } from './client.js';

let addresses = 0;
export const newEmail = () => `new${++addresses}@acme.example`;
export const tokenIn = ({ link }) => link.split('#token=')[1];

/** A test app with sign-up, both kinds of recovery, session routes, and a mailer that keeps its mails. */
export class AccountApp extends TestApp {
  mails = [];

  start({ options, orm, ...config }) {
    return super.start({
      ...config,
      orm: { autoLoadEntities: true, ...orm },
      options: {
        signUp: true,
        mailer: { send: (mail) => this.mails.push(mail) },
        recovery: { email: true, codes: true },
        sessionRoutes: true,
        enrollUrl: '/enroll',
        ...options,
      },
    });
  }

  /** Waits for the mails that are on their way, and takes all mails out of the mailbox. */
  async takeMails() {
    await mailsAreSent(this.nest);
    return this.mails.splice(0);
  }

  /** A notice looks its user up after a random delay, so an earlier one could otherwise be counted. */
  async countStatements(work) {
    await mailsAreSent(this.nest);
    return super.countStatements(work);
  }

  /** Posts to `/signup` or `/recover`, and gives the mails that this caused. */
  async mailsFor(route, body, as?) {
    await this.takeMails();
    bodyOf(await this.post(route, body, as), 202);
    return this.takeMails();
  }

  async signUpToken(email = newEmail(), name?) {
    return tokenIn((await this.mailsFor('signup', { email, name }))[0]);
  }

  async recoveryToken({ email }) {
    return tokenIn((await this.mailsFor('recover', { email }))[0]);
  }

  /** A user who has signed up by mail, and is signed in with `token`. */
  async newMember() {
    const { user, token, device, passkey } = await this.redeem(await this.signUpToken(), {
      login: true,
    });
    return { ...user, token, device, passkey };
  }

  /** Asks for a change of email, and gives the token in the mail to the new address. */
  async emailChangeToken({ token }, email = newEmail()) {
    return tokenIn((await this.mailsFor('email', { email }, { token })).find(({ link }) => link));
  }

  async emailOf({ id }) {
    return (await this.dataSource.getRepository(this.users).findOneBy({ id }))?.email;
  }

  async tokenForCode({ email }, code) {
    return bodyOf(await this.post('recover/code', { email, code })).enrollment_token;
  }

  async newCodes(person) {
    return bodyOf(await this.post('recovery-codes', {}, { token: await this.login(person) })).codes;
  }

  /** Makes a passkey for a token, and gives the function that posts it to `/register`. */
  async prepare(token, { device = newDevice(), settings, ...fields } = {}) {
    const credential = await this.create({ device }, settings, { token });
    return (more?) => this.post('register', { ...credential, ...fields, ...more }, { token });
  }

  /** Registers a passkey on a new device with a token, and gives the answer's fields and the device. */
  async redeem(token, fields?) {
    const device = newDevice();
    return { ...bodyOf(await (await this.prepare(token, { device, ...fields }))()), device };
  }

  async statusOf(token) {
    return (await this.get('/me', { token })).status;
  }

  async usersWith(email) {
    const users = await this.dataSource.getRepository(this.users).findBy({ email });
    for (const user of users) user.passkeys = await this.nest.get(PasskeyService).list(user.id);
    return users;
  }

  /** Gives a list that collects the events of these names, each as its name and its fields. */
  listenTo(...names) {
    const heard = [];
    for (const name of names)
      this.nest.get(PasskeyEvents).on(`passkey.${name}`, (event) => heard.push([name, event]));
    return heard;
  }
}

export function useAccountApp(config) {
  const app = new AccountApp();
  beforeAll(() => app.start(config));
  beforeEach(() => app.takeMails());
  afterAll(() => app.close());
  return app;
}

export async function withAccountApp(config, work = (app) => app) {
  const app = await new AccountApp().start(config);
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}

/** Sends all requests at once, and gives their statuses or error codes in sorted order. */
export async function outcomesOf(sends) {
  const answers = await Promise.all(sends.map((send) => send()));
  return answers.map(({ status, body }) => String(body.code ?? status)).sort();
}

/** A policy class, and an object on which a test sets the policy's two methods. */
export function adjustablePolicy() {
  const rules = {};
  beforeEach(() => Object.assign(rules, { registration: undefined, authentication: undefined }));
  class AdjustablePolicy {
    beforeRegistration = (attempt) => rules.registration?.(attempt);
    beforeAuthentication = (attempt) => rules.authentication?.(attempt);
  }
  return { rules, AdjustablePolicy };
}

/** A point at which code waits. `reached` resolves when it is there, and `open` lets it go on. */
export function gate() {
  let arrive, open;
  const reached = new Promise((resolve) => (arrive = resolve));
  const opened = new Promise((resolve) => (open = resolve));
  return { reached, open, wait: () => (arrive(), opened) };
}

/** Waits for the mails of every realm that has a mailer. */
export async function mailsAreSent(nest) {
  for (const { providers } of nest.get(ModulesContainer).values())
    await providers.get(MailQueue)?.instance.finished();
}
