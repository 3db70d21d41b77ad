import { Inject, Injectable } from '@nestjs/common';
import { IsBoolean, IsOptional } from 'class-validator';
import { OwnPasskeysService } from '../../core/account/own-passkeys.service.js';
import { PasskeyService } from '../services/passkey.service.js';
import { AccessChecker } from '../guard/access-checker.js';
import type { AuthenticatedRequest } from '../guard/request-authenticator.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { readNewLabel } from '../../core/passkeys/label-and-metadata.js';
import { pickPasskey } from '../../core/passkeys/pick-passkey.js';
import { UserHandleService } from '../../core/passkeys/user-handle.service.js';
import type { Passkey } from '../../storage/passkey.js';
import { PASSKEY, PASSKEY_FIELDS, shapeResponse, toPasskeyView } from './passkey.view.js';
import { IsShortText } from '../routing/read-body.js';
import { toSignalsView } from './signals.view.js';
import { SignedIn, type UserRequest } from '../routing/callers.js';
import { Route } from '../routing/route.decorator.js';
import { BYTES, FLAG, INTEGER, listOf, object, TEXT } from '../routing/schema.js';

class UpdatePasskeyDto {
  @IsOptional() @IsShortText() label?: string | null;
  @IsOptional() @IsBoolean() enabled?: boolean | null;
}

const ID = { name: 'id', in: 'path', required: true, schema: INTEGER };

/** The routes with which a signed-in user lists, renames, enables, disables and deletes their passkeys. */
@Injectable()
export class ManagementController {
  constructor(
    private readonly accessChecker: AccessChecker,
    private readonly passkeys: PasskeyService,
    private readonly ownPasskeys: OwnPasskeysService,
    private readonly userHandles: UserHandleService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route('GET /', {
    summary: "List the user's passkeys",
    caller: SignedIn,
    answer: listOf(object({ ...PASSKEY_FIELDS, 'current?': FLAG })),
  })
  async list({ user }: UserRequest) {
    const currentIds = user.tokensAndProofs.map(({ passkey }) => passkey.id);
    return (await this.passkeysOf(user)).map((passkey) => ({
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
  @Route('GET /signals', {
    summary: "Get what the browser's Signal API needs",
    caller: SignedIn,
    answer: object({
      rp_id: TEXT,
      user_handle: BYTES,
      name: TEXT,
      display_name: TEXT,
      credential_ids: listOf(BYTES),
      user_handles: listOf(object({ user_handle: BYTES, credential_ids: listOf(BYTES) })),
    }),
  })
  async signals({ user }: UserRequest) {
    const { account, relyingParty } = user;
    const passkeys = await this.passkeysOf(user);
    return toSignalsView(account, relyingParty.id, passkeys, this.userHandles);
  }

  @Route('PATCH /:id', {
    summary: 'Rename, enable or disable a passkey',
    caller: SignedIn,
    parameters: [ID],
    body: UpdatePasskeyDto,
    bodyOptions: { keepBlank: true },
    answer: object({ passkey: PASSKEY }),
    errors: ['passkey_required', 'passkey_not_found', 'last_passkey'],
  })
  async update({ user, body: { label, enabled } }: UserRequest<UpdatePasskeyDto>) {
    let passkey = await this.passkeyInPath(user);
    // The label is checked first and stored last, so that if either change is refused, neither is made.
    const newLabel = typeof label === 'string' ? readNewLabel(label) : undefined;
    if (typeof enabled === 'boolean' && enabled !== passkey.enabled) {
      await this.accessChecker.requireStepUp(user);
      passkey = await this.ownPasskeys.setEnabled(user, passkey, enabled);
    }
    if (newLabel) passkey = await this.passkeys.rename(user.account.id, passkey, newLabel);
    return this.respond('updateResponse', passkey, user);
  }

  /** The step-up comes after the look-up, so that nobody is asked for a passkey only to get a 404. */
  @Route('DELETE /:id', {
    summary: 'Delete a passkey',
    caller: SignedIn,
    parameters: [ID],
    errors: ['passkey_required', 'passkey_not_found', 'last_passkey'],
  })
  async remove({ user }: UserRequest): Promise<object | undefined> {
    const passkey = await this.passkeyInPath(user);
    await this.accessChecker.requireStepUp(user);
    await this.ownPasskeys.remove(user, passkey);
    if (!this.settings.deleteResponse) return undefined;
    return this.respond('deleteResponse', passkey, user);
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

  private async passkeyInPath(user: AuthenticatedRequest): Promise<Passkey> {
    const { id } = user.exchange.request.params as { id: string };
    return pickPasskey(await this.passkeysOf(user), id);
  }
}
