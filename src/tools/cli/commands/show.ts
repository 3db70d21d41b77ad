import {
  SessionListService,
  type PasskeySessionInfo,
} from '../../../core/sessions/session-list.service.js';
import { PasskeyAccountService } from '../../../nest/services/passkey-account.service.js';
import { PasskeyService } from '../../../nest/services/passkey.service.js';
import type { Passkey } from '../../../storage/passkey.js';
import type { Realm } from '../app/realm.js';
import type { RealmContext, Result } from '../command.js';
import { table } from '../terminal.js';
import { describeUser, findUser } from './find-user.js';

const MAX_SESSIONS = 100;

export async function show(context: RealmContext): Promise<Result> {
  const { realm } = context;
  const user = await findUser(context);
  const accounts = await realm.get(PasskeyAccountService);
  const passkeys = (await (await realm.get(PasskeyService)).list(user.id)).map(shownFieldsOf);
  const newest = (await canListSessions(realm))
    ? await accounts.listSessions(user.id, { limit: MAX_SESSIONS + 1 })
    : undefined;
  const sessions = newest?.slice(0, MAX_SESSIONS) ?? null;
  const hasMoreSessions = (newest?.length ?? 0) > MAX_SESSIONS;
  const recoveryCodesLeft = realm.options.needs.recoveryCodes
    ? await accounts.countRecoveryCodes(user.id)
    : null;
  return {
    json: { user, passkeys, sessions, hasMoreSessions, recoveryCodesLeft },
    lines: [
      `The account of ${describeUser(user)}${user.name ? `, named ${user.name}` : ''}`,
      '',
      ...(passkeys.length > 0 ? passkeyTable(passkeys) : ['Passkeys: none']),
      '',
      ...sessionLines(sessions),
      ...(hasMoreSessions ? [`Only the newest ${MAX_SESSIONS} sessions are shown.`] : []),
      '',
      `Recovery codes left: ${recoveryCodesLeft ?? 'the app has no recovery codes'}`,
    ],
  };
}

function shownFieldsOf(passkey: Passkey) {
  const { id, label, provider, rpId, enabled, backedUp, createdAt, lastUsedAt } = passkey;
  return { id, label, provider, rpId, enabled, synced: backedUp, createdAt, lastUsedAt };
}

/** The app's own logins have no records here, and a `sessions` class need not have a list. */
async function canListSessions(realm: Realm): Promise<boolean> {
  return !realm.settings.sessionFromLogin && (await realm.get(SessionListService)).canList;
}

function passkeyTable(passkeys: ReturnType<typeof shownFieldsOf>[]): string[] {
  return table([
    ['Passkey', 'State', 'Synced', 'Added', 'Last used', 'Site', 'Provider', 'Label'],
    ...passkeys.map((passkey) => [
      passkey.id,
      passkey.enabled ? 'enabled' : 'disabled',
      passkey.synced ? 'yes' : 'no',
      toMinute(passkey.createdAt),
      passkey.lastUsedAt ? toMinute(passkey.lastUsedAt) : 'never',
      passkey.rpId,
      passkey.provider ?? '-',
      passkey.label,
    ]),
  ]);
}

function sessionLines(sessions: PasskeySessionInfo[] | null): string[] {
  if (!sessions) return ['Sessions: the app keeps them itself'];
  if (sessions.length === 0) return ['Sessions: none'];
  return table([
    ['Session', 'Passkey', 'Began', 'Expires', 'IP address', 'User agent'],
    ...sessions.map((session) => [
      session.isTrustedDevice ? 'trusted device' : 'login',
      session.passkeyId,
      toMinute(session.createdAt),
      toMinute(session.expiresAt),
      session.ip ?? '-',
      session.userAgent ?? '-',
    ]),
  ]);
}

function toMinute(time: Date): string {
  return `${time.toISOString().slice(0, 16).replace('T', ' ')}Z`;
}
