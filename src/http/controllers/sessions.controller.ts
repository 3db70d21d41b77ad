import { Delete, Get, HttpCode, Injectable, type ExecutionContext } from '@nestjs/common';
import { AccessChecker } from '../../guard/access-checker.js';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { sessionIdOf, SessionListService } from '../../sessions/session-list.service.js';
import { SignedInGuard } from '../guards/signed-in.guard.js';
import { AuthenticateWith } from '../mount-controller.js';
import { ACCOUNT_OPERATIONS } from '../openapi/account-operations.js';
import { Documented } from '../openapi/documented.decorator.js';

const MAX_LISTED = 100;

/**
 * The routes of the `sessionRoutes` option, with which a user lists and ends their sessions.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class SessionsController {
  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly accessChecker: AccessChecker,
    private readonly sessions: SessionListService,
  ) {}

  @Get('sessions')
  @AuthenticateWith(SignedInGuard)
  @Documented(ACCOUNT_OPERATIONS.listSessions)
  async list(context: ExecutionContext) {
    const { account, relyingParty, tokensAndProofs } =
      await this.authenticator.authenticateOnModuleRoute(context);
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

  @Delete('sessions/:id')
  @HttpCode(204)
  @AuthenticateWith(SignedInGuard)
  @Documented(ACCOUNT_OPERATIONS.endSession)
  async end(context: ExecutionContext): Promise<void> {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    await this.accessChecker.requireStepUp(authenticated);
    const { id } = authenticated.exchange.request.params as { id: string };
    await this.sessions.end(authenticated.account.id, id);
  }

  /** It ends the sessions at the app's other relying parties too, since the user may fear an intruder. */
  @Delete('sessions')
  @HttpCode(204)
  @AuthenticateWith(SignedInGuard)
  @Documented(ACCOUNT_OPERATIONS.endOtherSessions)
  async endOthers(context: ExecutionContext): Promise<void> {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    await this.accessChecker.requireStepUp(authenticated);
    const { account, tokensAndProofs, lapsedSessions } = authenticated;
    await this.sessions.endAllExcept(
      account.id,
      [...tokensAndProofs, ...lapsedSessions].map(sessionIdOf),
    );
  }
}
