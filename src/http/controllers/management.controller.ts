import { Delete, Get, HttpCode, Injectable, Patch, type ExecutionContext } from '@nestjs/common';
import type { Passkey } from '../../storage/typeorm/entities/passkey.entity.js';
import { isPasskey, passkeyNotFound, PasskeyService } from '../../passkeys/passkey.service.js';
import { UserHandles } from '../../passkeys/user-handle.service.js';
import { namesOf } from '../../users/user.service.js';
import { Gatekeeper } from '../../guard/access-checker.js';
import { Visitors, type Visitor } from '../../guard/request-authenticator.js';
import { readBody } from '../dto/read-body.js';
import { AuthenticateWith } from '../mount-controller.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { UpdatePasskeyDto } from '../dto/requests.dto.js';
import { toView } from '../dto/passkey.view.js';
import { SignedInGuard } from '../guards/signed-in.guard.js';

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
