import { Inject, Injectable, Logger } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';

/** What helps a developer to find the cause of a refusal. It must hold no secret, token or email. */
export interface Explanation {
  /** What was refused, such as "a login". */
  subject: string;
  expected?: object;
  received?: object;
}

/** An error passes several callers of `watch`. The first is nearest to its cause, and knows the most. */
const loggedErrors = new WeakSet<PasskeyError>();

/** With the `debug` option, this logs one line for each refusal. */
@Injectable()
export class DebugLog {
  private readonly logger = new Logger('Passkey');

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /** Runs the work. `explain` is called only if there is something to log. */
  watch<T>(work: () => Promise<T>, explain: () => Explanation | Promise<Explanation>): Promise<T> {
    if (!this.settings.debug) return work();
    return work().catch(async (error: unknown) => {
      if (error instanceof PasskeyError && !loggedErrors.has(error))
        this.write(error, await explain());
      throw error;
    });
  }

  write(error: PasskeyError, { subject, expected, received }: Explanation): void {
    if (!this.settings.debug) return;
    loggedErrors.add(error);
    const parts = [
      `Refused ${subject} with ${error.getStatus()} ${error.code}: ${reasonOf(error)}`,
      expected && `Expected ${JSON.stringify(expected)}.`,
      received && `Received ${JSON.stringify(received)}.`,
    ];
    this.logger.debug(parts.filter(Boolean).join(' '));
  }
}

function reasonOf({ code, message }: PasskeyError): string {
  // The app writes the message of a policy, and may name the user in it.
  if (code === 'policy_refused')
    return 'A policy said no. Its reason is in the answer to the client.';
  // An error that the app has made may hold a user's text, which must not start a new line.
  return message.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '?');
}
