import { Injectable, type ExecutionContext } from '@nestjs/common';
import { RequestOptionsIssuer } from '../ceremonies/request-options.js';
import { PasskeyStore } from '../credentials/passkey.store.js';
import { PasskeyError } from '../passkey.error.js';
import { Visitors, type Visitor } from './visitors.js';

/** Decides whether a request has shown enough of a passkey. */
@Injectable()
export class Gatekeeper {
  constructor(
    private readonly visitors: Visitors,
    private readonly passkeys: PasskeyStore,
    private readonly options: RequestOptionsIssuer,
  ) {}

  async admit(context: ExecutionContext): Promise<Visitor> {
    const visitor = await this.visitors.identify(context);
    if (visitor.grants.length > 0) return visitor;
    const { account, party } = visitor;
    const options = this.options.forGuard(party, account, await this.passkeys.list(account.id), {
      userVerified: false,
    });
    throw new PasskeyError('passkey_required', 'This request needs a passkey.', {
      fields: { options },
    });
  }
}
