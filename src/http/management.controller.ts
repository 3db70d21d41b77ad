import { Delete, Get, HttpCode, Injectable, Patch, type ExecutionContext } from '@nestjs/common';
import type { Passkey } from '../credentials/passkey.entity.js';
import { isPasskey, passkeyNotFound, PasskeyService } from '../credentials/passkey.service.js';
import { UserHandles } from '../credentials/user-handles.js';
import { namesOf } from '../credentials/users.js';
import { Gatekeeper } from '../guard/gatekeeper.js';
import { Visitors, type Visitor } from '../guard/visitors.js';
import { readBody } from './body.js';
import { AuthenticateWith } from './mount.js';
import { Documented } from './openapi.js';
import { OPERATIONS } from './operations.js';
import { UpdatePasskeyDto } from './requests.dto.js';
import { toView } from './passkey.view.js';
import { SignedInGuard } from './signed-in.guard.js';

@Injectable()
export class ManagementController {
  constructor(
    private readonly visitors: Visitors,
    private readonly gatekeeper: Gatekeeper,
    private readonly passkeys: PasskeyService,
    private readonly handles: UserHandles,
  ) {}

  @Get()
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.list)
  async list(context: ExecutionContext) {
    return (await this.passkeysOf(await this.visitors.signedIn(context))).map(toView);
  }

  /** Disabled passkeys are listed too: a browser deletes for good those that are not. */
  @Get('signals')
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.signals)
  async signals(context: ExecutionContext) {
    const visitor = await this.visitors.signedIn(context);
    const { account, party } = visitor;
    const passkeys = await this.passkeysOf(visitor);
    const { name, displayName } = namesOf(account);
    return {
      rp_id: party.id,
      user_handle: this.handles.for(account.id, party.id, passkeys),
      name,
      display_name: displayName,
      credential_ids: passkeys.map(({ credentialId }) => credentialId),
    };
  }

  @Patch(':id')
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.update)
  async update(context: ExecutionContext) {
    const visitor = await this.visitors.signedIn(context);
    const { id: user } = visitor.account;
    const { label, enabled } = readBody(new UpdatePasskeyDto(), visitor.exchange.request, {
      keepBlank: true,
    });
    let passkey = await this.namedIn(visitor);
    const switches = typeof enabled === 'boolean' && enabled !== passkey.enabled;
    if (switches) await this.gatekeeper.demandStepUp(visitor);
    if (typeof label === 'string') passkey = await this.passkeys.rename(user, passkey, label);
    if (switches) passkey = await this.passkeys[enabled ? 'enable' : 'disable'](user, passkey);
    return { passkey: toView(passkey) };
  }

  @Delete(':id')
  @HttpCode(204)
  @AuthenticateWith(SignedInGuard)
  @Documented(OPERATIONS.remove)
  async remove(context: ExecutionContext): Promise<void> {
    const visitor = await this.visitors.signedIn(context);
    const passkey = await this.namedIn(visitor);
    await this.gatekeeper.demandStepUp(visitor);
    await this.passkeys.remove(visitor.account.id, passkey);
  }

  private async passkeysOf({ account, party }: Visitor): Promise<Passkey[]> {
    return (await this.passkeys.list(account.id)).filter(({ rpId }) => rpId === party.id);
  }

  private async namedIn(visitor: Visitor): Promise<Passkey> {
    const { id } = visitor.exchange.request.params as { id: string };
    const passkey = (await this.passkeysOf(visitor)).find(isPasskey(id));
    if (!passkey) throw passkeyNotFound();
    return passkey;
  }
}
