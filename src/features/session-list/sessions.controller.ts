import { Injectable } from '@nestjs/common';
import { sessionIdOf, SessionListService } from '../../core/sessions/session-list.service.js';
import { SignedIn, SteppedUp, type UserRequest } from '../../nest/routing/callers.js';
import { Route } from '../../nest/routing/route.decorator.js';
import { FLAG, INTEGER, listOf, object, TEXT, TIME } from '../../nest/routing/schema.js';

const MAX_LISTED = 100;

/** The routes with which a user lists and ends their sessions. */
@Injectable()
export class SessionsController {
  constructor(private readonly sessions: SessionListService) {}

  @Route('GET /sessions', {
    summary: "List the user's newest 100 sessions and trusted devices, and the current ones",
    caller: SignedIn,
    answer: listOf(
      object({
        id: TEXT,
        created_at: TIME,
        expires_at: TIME,
        passkey_id: INTEGER,
        ip: { ...TEXT, nullable: true },
        user_agent: { ...TEXT, nullable: true },
        current: FLAG,
        'trusted_device?': FLAG,
        'has_older?': FLAG,
      }),
    ),
  })
  async list({ user: { account, tokensAndProofs }, relyingParty }: UserRequest) {
    const currentIds = tokensAndProofs.map(sessionIdOf);
    const rpId = relyingParty.id;
    const listed = await this.sessions.list(account.id, { rpId, limit: MAX_LISTED + 1 });
    const hasMore = listed.splice(MAX_LISTED).length > 0;
    const oldestListed = hasMore && listed.at(-1);
    const ids = currentIds.filter((id) => !listed.some((session) => session.id === id));
    if (hasMore) listed.push(...(await this.sessions.list(account.id, { rpId, ids })));
    return listed.map((session) => ({
      id: session.id,
      created_at: session.createdAt.toISOString(),
      expires_at: session.expiresAt.toISOString(),
      passkey_id: session.passkeyId,
      ip: session.ip,
      user_agent: session.userAgent,
      current: currentIds.includes(session.id),
      ...(session.isTrustedDevice && { trusted_device: true }),
      ...(session === oldestListed && { has_older: true }),
    }));
  }

  @Route('DELETE /sessions/:id', {
    summary: 'End a session or a trusted device',
    caller: SteppedUp,
    parameters: [{ name: 'id', in: 'path', required: true, schema: TEXT }],
    errors: ['session_not_found'],
  })
  async end({ user, request }: UserRequest): Promise<void> {
    await this.sessions.end(user.account.id, (request.params as { id: string }).id);
  }

  /** It ends the sessions at the app's other relying parties too, since the user may fear an intruder. */
  @Route('DELETE /sessions', {
    summary: 'End all sessions and trusted devices but the current ones',
    caller: SteppedUp,
  })
  async endOthers({
    user: { account, tokensAndProofs, lapsedSessions },
  }: UserRequest): Promise<void> {
    await this.sessions.endAllExcept(
      account.id,
      [...tokensAndProofs, ...lapsedSessions].map(sessionIdOf),
    );
  }
}
