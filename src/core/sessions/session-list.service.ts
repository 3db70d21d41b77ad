import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { setupError } from '../errors/setup-error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import type { PasskeySession } from '../options/passkey-session.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import { AccountLock } from '../passkeys/ways-in/account-lock.js';
import type { Passkey } from '../../storage/passkey.js';
import { PasskeyStorage, type StorageTransaction } from '../../storage/passkey-storage.js';
import { toSessionId } from '../../storage/session-search.js';
import type { TokenRecord } from '../../storage/token.store.js';
import type { TokenOrProof } from './authentication-result.js';
import { recordIdOf } from './opaque-token.repository.js';
import { PasskeySessions, type ListablePasskeySessions } from './passkey-sessions.js';
import { hasExpired } from './token-validator.js';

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
  /** It is undefined for a session that the app's class keeps. */
  recordId?: string;
}

type ValidSession = StoredSession & { passkey: Passkey };

/** Which of a user's sessions are needed. With `limit` or `ids`, the database can leave the others out. */
interface Search {
  rpId?: string;
  limit?: number;
  ids?: string[];
}

/** Up to this many sessions are deleted, each with its event. Any more are ended by new stamps. */
const MAX_DELETED = 1000;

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
    if (staticOptions.sessions && staticOptions.needs.sessionDetails) assertListable(sessions);
  }

  /** The same service, for a transaction of the app. */
  using(transaction: StorageTransaction): SessionListService {
    const { storage } = transaction;
    const { passkeys, sessions, lock, events, staticOptions, settings } = this;
    return new SessionListService(
      storage,
      passkeys.using(storage),
      sessions,
      lock.using(transaction),
      events,
      staticOptions,
      settings,
    );
  }

  /** It is false if the app's `sessions` class keeps no list, as with JWTs. */
  get canList(): boolean {
    return !this.staticOptions.sessions || isListable(this.sessions);
  }

  /** The newest comes first. */
  async list(userId: string, search: Search = {}): Promise<PasskeySessionInfo[]> {
    return (await this.unendedSessionsOf(userId, search))
      .filter(({ kind, session }) => kind !== 'proof' && !hasExpired(session))
      .slice(0, search.limit)
      .map(toInfo);
  }

  async end(userId: string, sessionId: string): Promise<void> {
    const ids = [sessionId.trim().toLowerCase()];
    const found = (await this.unendedSessionsOf(userId, { ids })).filter(
      ({ session }) => !hasExpired(session),
    );
    if (found.length === 0)
      throw new PasskeyError('session_not_found', 'This user has no such session.');
    await this.endThese(found);
  }

  /** Also ends what `list` leaves out: proofs, and expired sessions that the app's own guard may still accept. */
  async endAllExcept(userId: string, keptIds: string[]): Promise<void> {
    const newest = await this.unendedSessionsOf(userId, { limit: MAX_DELETED + 1 });
    const areTooMany =
      !!this.storage.sessionSearch &&
      newest.filter(({ recordId }) => recordId).length > MAX_DELETED;
    await this.endThese(newest.filter(({ id }) => !keptIds.includes(id)));
    // The sessions that the app's logins carry have no records. Only new stamps end them, and those spare none.
    if (this.settings.sessionFromLogin) {
      if ((await this.passkeys.list(userId)).length > 0) await this.replaceStamps(userId, []);
    } else if (areTooMany) await this.replaceStamps(userId, keptIds);
  }

  /** With `sessionRoutes`, the sessions that the app's class keeps hold IP addresses, also once they have ended. */
  async eraseThoseOfApp(userId: string): Promise<void> {
    if (this.staticOptions.needs.sessionDetails)
      await this.endThoseOfApp(await this.storedByApp(userId));
  }

  /** This takes the same few statements for any number of sessions. Their records stay until they expire. */
  private replaceStamps(userId: string, keptIds: string[]): Promise<void> {
    return this.lock.run(userId, async (account) => {
      const search = account.storage.sessionSearch;
      const kept = (await search?.withSessionIds(account.passkeys, keptIds)) ?? [];
      await account.endSessions();
      for (const { id, stamp } of account.passkeys) {
        const records = kept.filter(({ passkeyId }) => passkeyId === id);
        await search?.setStamp(
          records.map((record) => record.id),
          stamp,
        );
      }
    });
  }

  private async endThese(sessions: ValidSession[]): Promise<void> {
    const { tokens, sessionSearch } = this.storage;
    const stored = sessions.filter(({ recordId }) => recordId);
    const recordIds = stored.flatMap(({ recordId }) => recordId ?? []);
    if (sessionSearch) await sessionSearch.deleteAll(recordIds);
    else for (const id of recordIds) await tokens.delete(id);
    for (const session of stored) await this.announceEnd(session);
    for (const session of sessions.filter(({ recordId }) => !recordId)) {
      await this.endThoseOfApp([session]);
      await this.announceEnd(session);
    }
  }

  private async announceEnd({ id, kind, session, passkey }: ValidSession): Promise<void> {
    if (kind === 'proof' || hasExpired(session)) return;
    const event = { ...passkeyEventFields(passkey), sessionId: id };
    await this.storage.afterCommit(() => {
      this.events.emit('passkey.session_ended', event);
    });
  }

  private async endThoseOfApp(stored: StoredSession[]): Promise<void> {
    for (const { session } of stored) await (this.sessions as ListablePasskeySessions).end(session);
  }

  /** The newest comes first. There may be more than `search.limit`. */
  private async unendedSessionsOf(userId: string, search: Search): Promise<ValidSession[]> {
    const { rpId, ids } = search;
    const passkeys = (await this.passkeys.list(userId)).filter(
      (passkey) => passkey.enabled && (!rpId || passkey.rpId === rpId),
    );
    const stored = [
      ...(await this.storedInDatabase(passkeys, search)),
      ...(await this.storedByApp(userId)),
    ];
    return stored
      .filter(({ id }) => !ids || ids.includes(id))
      .flatMap((entry) => {
        const { passkeyId, stamp } = entry.session;
        const passkey = passkeys.find(({ id }) => id === passkeyId);
        return passkey && passkey.stamp === stamp ? { ...entry, passkey } : [];
      })
      .sort((a, b) => b.session.verifiedAt - a.session.verifiedAt);
  }

  private async storedInDatabase(passkeys: Passkey[], search: Search): Promise<StoredSession[]> {
    const { tokens, sessionDetails, sessionSearch } = this.storage;
    const passkeyIds = passkeys.map(({ id }) => id);
    const found = await this.searchDatabase(passkeys, search);
    const records = found ?? (await tokens.listByPasskeys(passkeyIds, Date.now()));
    const allDetails = this.staticOptions.needs.sessionDetails
      ? await (found && sessionSearch
          ? sessionSearch.detailsOf(found.map(({ id }) => id))
          : sessionDetails.listByPasskeys(passkeyIds))
      : [];
    const detailsById = new Map(allDetails.map((details) => [details.id, details]));
    return records.map((record) => {
      const details = detailsById.get(record.id);
      const knownKind = details && (details.isTrustedDevice ? 'device' : 'token');
      return {
        id: toSessionId(record.id),
        recordId: record.id,
        session: { ...record, ip: details?.ip, userAgent: details?.userAgent },
        kind: knownKind ?? this.kindByLifetime(record),
      };
    });
  }

  /** Returns undefined if all records must be loaded. */
  private searchDatabase(passkeys: Passkey[], { limit, ids }: Search) {
    const { sessionSearch } = this.storage;
    if (ids) return sessionSearch?.withSessionIds(passkeys, ids);
    return limit ? sessionSearch?.newest(passkeys, limit, this.settings.proofTtlMs) : undefined;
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
    }));
  }
}

function isListable(sessions: PasskeySessions): boolean {
  const methods = sessions as Partial<ListablePasskeySessions>;
  return typeof methods.list === 'function' && typeof methods.end === 'function';
}

function assertListable(sessions: PasskeySessions): asserts sessions is ListablePasskeySessions {
  if (isListable(sessions)) return;
  throw setupError(
    `to list and end sessions, as sessionRoutes does, ${sessions.constructor.name} needs the methods list(userId) and end(session).`,
  );
}

/** A session that began while `sessionRoutes` was off has no id, so its passkey and its time stand for one. */
function idOfAppSession({ id = '', passkeyId, verifiedAt }: PasskeySession): string {
  return toSessionId(id, String(passkeyId), String(verifiedAt));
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
