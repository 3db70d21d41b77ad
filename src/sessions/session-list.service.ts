import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { setupError } from '../errors/setup-error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import { AccountLock } from '../passkeys/ways-in/account-lock.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { Passkey } from '../storage/passkey.js';
import type { TokenRecord } from '../storage/token.store.js';
import type { TokenOrProof } from './authentication-result.js';
import { recordIdOf } from './opaque-token.repository.js';
import type { PasskeySession } from '../options/passkey-session.js';
import { PasskeySessions, type ListablePasskeySessions } from './passkey-sessions.js';
import { hasExpired } from './session-checks.js';

/** A session or a trusted device, as a list of them shows it. */
export interface PasskeySessionInfo {
  /** The id by which you end the session. It is not the token, and the token cannot be worked out from it. */
  id: string;
  /** The relying party at which the user signed in. */
  rpId: string;
  passkeyId: number;
  createdAt: Date;
  expiresAt: Date;
  /** This field is null if the session began while `sessionRoutes` was off. */
  ip: string | null;
  /** This field is null if the session began while `sessionRoutes` was off, or the client sent none. */
  userAgent: string | null;
  isTrustedDevice: boolean;
}

/** A token or a proof, whether the database keeps it or the app's `sessions` class does. */
interface StoredSession {
  id: string;
  session: PasskeySession;
  /** A `proof` is that of a step-up or a confirmation. It lasts only minutes, so lists leave it out. */
  kind: 'token' | 'device' | 'proof';
  end(): Promise<unknown>;
}

type ValidSession = StoredSession & { passkey: Passkey };

/** The id under which `SessionListService` lists a token or proof that came with a request. */
export function sessionIdOf({ appSession, value = '' }: TokenOrProof): string {
  return appSession ? idOfAppSession(appSession) : toSessionId(recordIdOf(value));
}

/** Lists and ends a user's sessions and trusted devices, at all relying parties. */
@Injectable()
export class SessionListService {
  constructor(
    private readonly storage: PasskeyStorage,
    private readonly passkeys: PasskeyRepository,
    private readonly sessions: PasskeySessions,
    private readonly lock: AccountLock,
    private readonly events: EventBus,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    if (staticOptions.sessions && staticOptions.sessionRoutes) assertListable(sessions);
  }

  /** The same service, for the app's transaction in which `storage` works. */
  using(storage: PasskeyStorage): SessionListService {
    const { passkeys, sessions, lock, events, staticOptions, settings } = this;
    return new SessionListService(
      storage,
      passkeys.using(storage),
      sessions,
      lock.using(storage),
      events,
      staticOptions,
      settings,
    );
  }

  /** The newest comes first. */
  async list(userId: string): Promise<PasskeySessionInfo[]> {
    return (await this.validSessionsOf(userId))
      .filter(({ kind }) => kind !== 'proof')
      .sort((a, b) => b.session.verifiedAt - a.session.verifiedAt)
      .map(toInfo);
  }

  async end(userId: string, sessionId: string): Promise<void> {
    const wantedId = sessionId.trim().toLowerCase();
    const found = (await this.validSessionsOf(userId)).filter(({ id }) => id === wantedId);
    if (found.length === 0)
      throw new PasskeyError('session_not_found', 'This user has no such session.');
    await this.endEach(found);
  }

  /** Also ends what `list` leaves out: proofs, and expired sessions that the app's own guard may still accept. */
  async endAllExcept(userId: string, keptIds: string[]): Promise<void> {
    await this.endEach(
      (await this.unendedSessionsOf(userId)).filter(({ id }) => !keptIds.includes(id)),
    );
    // The sessions that the app's logins carry have no records. Only new stamps end them, and those spare none.
    if (this.settings.sessionFromLogin && (await this.passkeys.list(userId)).length > 0)
      await this.lock.run(userId, (account) => account.endSessions());
  }

  /** With `sessionRoutes`, the sessions that the app's class keeps hold IP addresses, also once they have ended. */
  async eraseThoseOfApp(userId: string): Promise<void> {
    if (!this.staticOptions.sessionRoutes) return;
    for (const session of await this.storedByApp(userId)) await session.end();
  }

  private async endEach(sessions: ValidSession[]): Promise<void> {
    for (const session of sessions) {
      await session.end();
      if (session.kind === 'proof' || hasExpired(session.session)) continue;
      const event = { ...passkeyEventFields(session.passkey), sessionId: session.id };
      await this.storage.afterCommit(() => {
        this.events.emit('passkey.session_ended', event);
      });
    }
  }

  private async validSessionsOf(userId: string): Promise<ValidSession[]> {
    return (await this.unendedSessionsOf(userId)).filter(({ session }) => !hasExpired(session));
  }

  private async unendedSessionsOf(userId: string): Promise<ValidSession[]> {
    const passkeys = (await this.passkeys.list(userId)).filter(({ enabled }) => enabled);
    const stored = [
      ...(await this.storedInDatabase(passkeys)),
      ...(await this.storedByApp(userId)),
    ];
    return stored.flatMap((entry) => {
      const { passkeyId, stamp } = entry.session;
      const passkey = passkeys.find(({ id }) => id === passkeyId);
      return passkey && passkey.stamp === stamp ? { ...entry, passkey } : [];
    });
  }

  private async storedInDatabase(passkeys: Passkey[]): Promise<StoredSession[]> {
    const { tokens, sessionDetails } = this.storage;
    const passkeyIds = passkeys.map(({ id }) => id);
    const records = await tokens.listByPasskeys(passkeyIds, Date.now());
    const allDetails = this.staticOptions.sessionRoutes
      ? await sessionDetails.listByPasskeys(passkeyIds)
      : [];
    const detailsById = new Map(allDetails.map((details) => [details.id, details]));
    return records.map((record) => {
      const details = detailsById.get(record.id);
      const knownKind = details && (details.isTrustedDevice ? 'device' : 'token');
      return {
        id: toSessionId(record.id),
        session: { ...record, ip: details?.ip, userAgent: details?.userAgent },
        kind: knownKind ?? this.kindByLifetime(record),
        end: () => tokens.delete(record.id),
      };
    });
  }

  /**
   * A record without details is a proof, or was issued while `sessionRoutes` was off. The record does not say
   * which, but its lifetime does. In doubt it counts as a token, so that no session stays hidden.
   */
  private kindByLifetime({ verifiedAt, expiresAt, requestDigest }: TokenRecord): 'token' | 'proof' {
    const { proofTtlMs, tokenTtlMs } = this.settings;
    const lastsLikeProof = expiresAt - verifiedAt === proofTtlMs && proofTtlMs !== tokenTtlMs;
    return requestDigest || lastsLikeProof ? 'proof' : 'token';
  }

  private async storedByApp(userId: string): Promise<StoredSession[]> {
    if (!this.staticOptions.sessions) return [];
    const { sessions } = this;
    assertListable(sessions);
    return (await sessions.list(userId)).map((session) => ({
      id: idOfAppSession(session),
      session,
      kind: 'token',
      end: () => sessions.end(session),
    }));
  }
}

function assertListable(sessions: PasskeySessions): asserts sessions is ListablePasskeySessions {
  const methods = sessions as Partial<ListablePasskeySessions>;
  if (typeof methods.list === 'function' && typeof methods.end === 'function') return;
  throw setupError(
    `to list and end sessions, as sessionRoutes does, ${sessions.constructor.name} needs the methods list(userId) and end(session).`,
  );
}

/** A session that began while `sessionRoutes` was off has no id, so its passkey and its time stand for one. */
function idOfAppSession({ id = '', passkeyId, verifiedAt }: PasskeySession): string {
  return toSessionId(id, String(passkeyId), String(verifiedAt));
}

/** The id is a hash, so it reveals nothing even if the app's class keeps the token in `id`. */
function toSessionId(...parts: string[]): string {
  return digest('session id', ...parts).slice(0, 32);
}

function toInfo({ id, session, kind, passkey }: ValidSession): PasskeySessionInfo {
  return {
    id,
    rpId: passkey.rpId,
    passkeyId: passkey.id,
    createdAt: new Date(session.verifiedAt),
    expiresAt: new Date(session.expiresAt),
    ip: session.ip || null,
    userAgent: session.userAgent || null,
    isTrustedDevice: kind === 'device',
  };
}
