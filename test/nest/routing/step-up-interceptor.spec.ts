import { catchError } from 'rxjs';
import { withAccountApp } from '../../support/accounts.js';
import { expectRefusal } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describe("an app's interceptor", () => {
  it.each([
    ['DELETE', 'sessions'],
    ['POST', 'lock-down'],
    ['POST', 'recovery-codes'],
  ])('sees that %s /%s asks for a passkey', (method, path) => {
    const seen = [];
    const noteError = catchError((error) => {
      seen.push(error.getResponse().code);
      throw error;
    });
    const configure = (nest) =>
      nest.useGlobalInterceptors({ intercept: (_, next) => next.handle().pipe(noteError) });

    return withAccountApp({ users: User, engine: SQLITE, configure }, async (app) => {
      const token = await app.login(await app.enrol());
      advanceClock(301_000);
      expectRefusal(await app.send(method, path, undefined, { token }), 403, 'passkey_required');
      expect(seen).toEqual(['passkey_required']);
    });
  });
});
