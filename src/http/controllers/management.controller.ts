import {
  Delete,
  Get,
  HttpCode,
  Inject,
  Injectable,
  Patch,
  type ExecutionContext,
} from '@nestjs/common';
import { OwnPasskeysService } from '../../account/own-passkeys.service.js';
import { AccessChecker } from '../../guard/access-checker.js';
import {
  RequestAuthenticator,
  type AuthenticatedRequest,
} from '../../guard/request-authenticator.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { readNewLabel } from '../../passkeys/label-and-metadata.js';
import { PasskeyService } from '../../account/passkey.service.js';
import { pickPasskey } from '../../passkeys/pick-passkey.js';
import { UserHandleService } from '../../passkeys/user-handle.service.js';
import type { Passkey } from '../../storage/passkey.js';
import { toPasskeyView } from '../dto/passkey.view.js';
import { readBody } from '../dto/read-body.js';
import { UpdatePasskeyDto } from '../dto/requests.dto.js';
import { toSignalsView } from '../dto/signals.view.js';
import { SignedInGuard } from '../guards/signed-in.guard.js';
import { AuthenticateWith } from '../mount-controller.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { shapeResponse } from '../shape-response.js';

/**
 * The routes with which a signed-in user lists, renames, enables, disables and deletes their passkeys.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class ManagementController {
  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly accessChecker: AccessChecker,
    private readonly passkeys: PasskeyService,
    private readonly ownPasskeys: OwnPasskeysService,
    private readonly userHandles: UserHandleService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get()
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.list)
  async list(context: ExecutionContext) {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    const currentIds = authenticated.tokensAndProofs.map(({ passkey }) => passkey.id);
    return (await this.passkeysOf(authenticated)).map((passkey) => ({
      ...toPasskeyView(passkey),
      ...(currentIds.includes(passkey.id) && { current: true }),
    }));
  }

  /**
   * Returns what a page passes to the browser's Signal API, which keeps the password manager in step with the
   * server. Disabled passkeys are listed too, because the password manager may delete every passkey that is
   * not listed.
   *
   * @see https://www.w3.org/TR/webauthn-3/#sctn-signal-methods
   */
  @Get('signals')
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.signals)
  async signals(context: ExecutionContext) {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    const { account, relyingParty } = authenticated;
    const passkeys = await this.passkeysOf(authenticated);
    return toSignalsView(account, relyingParty.id, passkeys, this.userHandles);
  }

  @Patch(':id')
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.update)
  async update(context: ExecutionContext) {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    const { label, enabled } = readBody(new UpdatePasskeyDto(), authenticated.exchange.request, {
      keepBlank: true,
    });
    let passkey = await this.passkeyInPath(authenticated);
    // The label is checked first and stored last, so that if either change is refused, neither is made.
    const newLabel = typeof label === 'string' ? readNewLabel(label) : undefined;
    if (typeof enabled === 'boolean' && enabled !== passkey.enabled) {
      await this.accessChecker.requireStepUp(authenticated);
      passkey = await this.ownPasskeys.setEnabled(authenticated, passkey, enabled);
    }
    if (newLabel) passkey = await this.passkeys.rename(authenticated.account.id, passkey, newLabel);
    return this.respond('updateResponse', passkey, authenticated);
  }

  @Delete(':id')
  @HttpCode(204)
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.remove)
  async remove(context: ExecutionContext): Promise<object | undefined> {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    const passkey = await this.passkeyInPath(authenticated);
    await this.accessChecker.requireStepUp(authenticated);
    await this.ownPasskeys.remove(authenticated, passkey);
    if (!this.settings.deleteResponse) return undefined;
    return this.respond('deleteResponse', passkey, authenticated);
  }

  private respond(
    option: 'updateResponse' | 'deleteResponse',
    passkey: Passkey,
    { account, exchange }: AuthenticatedRequest,
  ): Promise<object | undefined> {
    const body = { passkey: toPasskeyView(passkey) };
    return shapeResponse(this.settings, option, body, { ...exchange, user: account.user });
  }

  private async passkeysOf({ account, relyingParty }: AuthenticatedRequest): Promise<Passkey[]> {
    return (await this.passkeys.list(account.id)).filter(({ rpId }) => rpId === relyingParty.id);
  }

  private async passkeyInPath(authenticated: AuthenticatedRequest): Promise<Passkey> {
    const { id } = authenticated.exchange.request.params as { id: string };
    return pickPasskey(await this.passkeysOf(authenticated), id);
  }
}
