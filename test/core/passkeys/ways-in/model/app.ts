// The real app against which a history runs, under one random set of options.
import { randomUUID } from 'node:crypto';
import { Agent } from 'node:http';
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  getRealmToken,
  PasskeyAccountService,
  PasskeyService,
  PasskeyUser,
  RequirePasskey,
} from 'nestjs-passkey/sql';
import { mailsAreSent } from '../../../../support/accounts.js';
import { SECRET } from '../../../../support/app.js';
import { Client } from '../../../../support/client.js';

const SITES = ['acme.example', 'zeta.example'];

@Controller()
class MeController {
  @RequirePasskey() @Get('me') me(@PasskeyUser() { name }) {
    return { name };
  }

  @RequirePasskey({ realm: 'admins' }) @Get('admins/me') admin(@PasskeyUser() { name }) {
    return { name };
  }
}

/**
 * The app's own login. `passwords` maps a password to its user's id. `logins` maps a bearer token that the app
 * has issued to the user's id and the passkey session that it carries.
 */
function ownLoginGuard({ passwords, logins }) {
  return {
    canActivate(context) {
      const request = context.switchToHttp().getRequest();
      const id = passwords.get(request.headers['x-password']);
      const user = id ? { id } : logins.get(request.headers.authorization?.split(' ')[1]);
      if (user) request.user = user;
      return !!user;
    },
  };
}

function carriedLogin(logins) {
  return {
    loginResponse(body, { user, session }) {
      const token = randomUUID();
      logins.set(token, { id: user.id, passkey: session });
      return { ...body, token };
    },
    sessionFromLogin: (login) => login.passkey,
  };
}

function sessionsInMemory() {
  const sessions = new Map();
  return class SessionsInMemory {
    async issue(session) {
      const token = randomUUID();
      sessions.set(token, session);
      return token;
    }
    resolve = async (token) => sessions.get(token);
    revoke = async (token) => void sessions.delete(token);
    list = async (userId) => [...sessions.values()].filter((each) => each.userId === userId);
    async end(ended) {
      for (const [token, session] of sessions) if (session === ended) sessions.delete(token);
    }
  };
}

/** `storage` has the `imports` of the app, each realm's `users`, and the function `moduleFor(options)`. */
export async function startApp(storage, options) {
  const sites = options.twoSites ? SITES : SITES.slice(0, 1);
  const siteAt = (host) => ({ name: host, origins: [`https://${host}`] });
  const mails = [];
  const realms = (options.twoRealms ? [undefined, 'admins'] : [undefined]).map((name) => ({
    name,
    passwords: new Map(),
    logins: new Map(),
    users: storage.usersOf(name),
  }));
  const modules = realms.map(({ name, passwords, logins, users }) =>
    storage.moduleFor({
      realm: name,
      users: users.option,
      secret: SECRET,
      rateLimit: false,
      relyingParty: options.twoSites ? ({ hostname }) => siteAt(hostname) : siteAt(sites[0]),
      authGuards: options.ownLogin ? [ownLoginGuard({ passwords, logins })] : [],
      signUp: options.signUp && users.signUp,
      signUpCode: options.signUp && options.signUpCode && !!users.signUp,
      changeEmail: options.changeEmail && users.changeEmail,
      deleteAccount: options.deleteAccount && users.deleteAccount,
      recovery: { email: options.recoveryByMail, codes: options.codes },
      cookie: options.cookie,
      sessions: options.sessionsIn === 'a class' ? sessionsInMemory() : undefined,
      ...(options.sessionsIn === 'the login' && carriedLogin(logins)),
      userVerification: options.requiresPin ? 'required' : 'preferred',
      mailer: { send: (mail) => mails.push(mail) },
      enrollUrl: '/enroll',
      confirmEmailUrl: '/confirm-email',
      sessionRoutes: true,
    }),
  );

  @Module({ imports: [...storage.imports(), ...modules], controllers: [MeController] })
  class AppModule {}
  const nest = await NestFactory.create(AppModule, {
    logger: ['error'],
    abortOnError: false,
    forceCloseConnections: true,
  });
  await nest.listen(0, '127.0.0.1');
  const [url, agent] = [await nest.getUrl(), new Agent({ keepAlive: true })];

  for (const realm of realms) {
    const prefix = realm.name ? `/${realm.name}` : '';
    realm.users.connect?.(nest);
    realm.mePath = `${prefix}/me`;
    realm.at = (host) => new Client(url, `/api${prefix}/passkeys`, { host }, agent);
    realm.passkeys = nest.get(getRealmToken(PasskeyService, realm.name));
    realm.accounts = nest.get(getRealmToken(PasskeyAccountService, realm.name));
  }
  return {
    sites,
    realms,
    close: () => nest.close().finally(() => agent.destroy()),
    /** Empties all mailboxes, and returns the mails of these kinds. */
    async takeMails(...kinds) {
      await mailsAreSent(nest);
      return mails.splice(0).filter(({ kind }) => kinds.includes(kind));
    },
  };
}
