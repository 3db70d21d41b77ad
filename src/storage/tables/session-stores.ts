import type { SessionDetailsRecord, SessionDetailsStore } from '../session-details.store.js';
import { toSessionId, type SearchedPasskeys, type SessionSearch } from '../session-search.js';
import type { TokenRecord } from '../token.store.js';
import type { BatchedQueries } from './batched-queries.js';
import { condition, joined, type Selection, type Tables } from './table.js';

// The stores that only the option `sessionRoutes` uses.

export class TableSessionDetailsStore implements SessionDetailsStore {
  private readonly insertRow;

  constructor(
    private readonly tables: Tables,
    batched: BatchedQueries,
  ) {
    this.insertRow = batched.inserter(tables.table('session_details'));
  }

  async insert(details: SessionDetailsRecord): Promise<void> {
    await this.insertRow(details);
  }

  async listByPasskeys(passkeyIds: number[]): Promise<SessionDetailsRecord[]> {
    if (passkeyIds.length === 0) return [];
    const rows = await this.tables.findSessionDetails(passkeyIds);
    return rows.map(({ id, isTrustedDevice, ip, userAgent }) => ({
      id,
      isTrustedDevice,
      ip,
      userAgent,
    }));
  }
}

/** These compute `toSessionId(id)` in the database, and test whether it is in a list. SQLite has no SHA-256. */
const HAS_SESSION_ID = {
  postgres: (list: string) =>
    condition`strpos(${list}, left(encode(sha256(convert_to('["session id","' || id || '"]', 'UTF8')), 'hex'), 32)) > 0`,
  mysql: (list: string) =>
    condition`LOCATE(LEFT(SHA2(CONCAT('["session id","', id, '"]'), 256), 32), ${list}) > 0`,
};

export class TableSessionSearch implements SessionSearch {
  private readonly tokens;

  constructor(private readonly tables: Tables) {
    this.tokens = tables.table('tokens');
  }

  async newest(
    passkeys: SearchedPasskeys,
    limit: number,
    proofTtlMs: number,
  ): Promise<TokenRecord[]> {
    if (passkeys.length === 0) return [];
    const found: TokenRecord[] = [];
    for (const onlyIf of [
      condition`request_digest = '' AND expires_at - verified_at <> ${proofTtlMs}`,
      condition`(request_digest <> '' OR expires_at - verified_at = ${proofTtlMs})`,
    ]) {
      const order = { orderBy: 'verifiedAt', isDescending: true, limit } as const;
      found.push(...(await this.tokens.select({ ...validFor(passkeys, onlyIf), ...order })));
    }
    return found;
  }

  async withSessionIds(passkeys: SearchedPasskeys, sessionIds: string[]): Promise<TokenRecord[]> {
    const wanted = sessionIds.filter((id) => /^[\da-f]{32}$/.test(id));
    if (wanted.length === 0 || passkeys.length === 0) return [];
    const { dialect } = this.tables;
    if (dialect !== 'sqlite')
      return this.tokens.select(validFor(passkeys, HAS_SESSION_ID[dialect](wanted.join())));
    const all = await this.tokens.select({ ...validFor(passkeys), fields: ['id'] });
    const ids = all.map(({ id }) => id).filter((id) => wanted.includes(toSessionId(id)));
    return this.tokens.select({ where: [['id', 'in', ids]] });
  }

  detailsOf(ids: string[]): Promise<SessionDetailsRecord[]> {
    return this.tables.table('session_details').select({ where: [['id', 'in', ids]] });
  }

  async deleteAll(ids: string[]): Promise<void> {
    await this.tokens.delete(ids);
  }

  async setStamp(ids: string[], stamp: string): Promise<void> {
    if (ids.length > 0) await this.tokens.update([{ ids, changes: { stamp } }]);
  }
}

/**
 * Each token must have the stamp of its own passkey. Passkeys may share a stamp, and ended tokens that still have it
 * would otherwise fill the limit, and hide live ones.
 */
function validFor(passkeys: SearchedPasskeys, more = condition`1 = 1`): Selection<TokenRecord> {
  const stamps = passkeys.map(({ id, stamp }) => condition`WHEN ${id} THEN ${stamp}`);
  return {
    where: [
      ['passkeyId', 'in', passkeys.map(({ id }) => id)],
      ['expiresAt', '>', Date.now()],
    ],
    onlyIf: joined(condition`stamp = CASE passkey_id`, ...stamps, condition`END AND`, more),
  };
}
