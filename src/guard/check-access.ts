import type { ExecutionContext } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import type { AccessCheckerLocator } from './access-checker-locator.js';
import { exchangeOf } from './execution-context.js';
import type { RealmRequirements } from './passkey-requirement.js';
import { keepPasskeyUser } from './passkey-users.js';
import { HandshakeContext } from './sockets/handshake-context.js';
import { withWwwAuthenticate } from './www-authenticate.js';

/** Throws if the request may not pass. Otherwise it returns the user, and keeps it for `@PasskeyUser()`. */
export async function checkAccess(
  locator: AccessCheckerLocator,
  context: ExecutionContext,
  { realm, requirements }: RealmRequirements,
): Promise<object> {
  if (context instanceof HandshakeContext) {
    // A proof in the handshake was made before the message, so it cannot confirm that message.
    if (requirements.some(({ confirm }) => confirm))
      throw setupError(
        'confirm: true does not work on a socket. Use an HTTP route for this action, or maxAgeMs.',
      );
    await context.loadExpressSession();
  }
  const accessChecker = await locator.ofRealm(realm).forRequest(context);
  const { account } = await withWwwAuthenticate(context, () =>
    accessChecker.check(context, requirements),
  );
  keepPasskeyUser(exchangeOf(context).request, realm, account.user);
  return account.user;
}
