import { Injectable } from '@nestjs/common';
import { DebugLog, type Explanation } from '../observability/debug-log.js';
import { TelemetryService, type CeremonyName } from '../observability/telemetry.service.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { Assertion, NewCredential } from '../webauthn/credential.js';
import { describeCredential } from '../webauthn/describe-credential.js';
import type { CeremonyContext } from './ceremony-context.js';
import { ChallengeService } from './challenge.service.js';

/** Gives the second half of each ceremony its span, its metrics and its line in the debug log. */
@Injectable()
export class CeremonyObserver {
  constructor(
    private readonly challenges: ChallengeService,
    private readonly telemetry: TelemetryService,
    private readonly debugLog: DebugLog,
  ) {}

  /** `response` is what the client sent. The result or error of `work` is passed on as it is. */
  observe<T>(
    name: CeremonyName,
    response: unknown,
    { relyingParty }: CeremonyContext,
    work: () => Promise<T>,
  ): Promise<T> {
    return this.telemetry.ceremony(name, () =>
      this.debugLog.watch(work, () => this.explain(name, response, relyingParty)),
    );
  }

  private explain(name: CeremonyName, response: unknown, relyingParty: RelyingParty): Explanation {
    const credential = undefinedIfItThrows(() => decode(name, response));
    const challenge = undefinedIfItThrows(() =>
      this.challenges.open(credential?.clientData.challenge ?? '', relyingParty, [
        'registration',
        'login',
        'guard',
      ]),
    );
    const { id: rpId, origins, topOrigins, appId } = relyingParty;
    const requiredFlags = challenge && (challenge.requireUserVerification ? ['UP', 'UV'] : ['UP']);
    return {
      subject: `a ${name.replace('_', '-')}`,
      expected: {
        origins,
        topOrigins: topOrigins.length > 0 ? topOrigins : undefined,
        rpId,
        appId,
        flags: challenge?.conditional ? [] : requiredFlags,
      },
      received: credential && describeCredential(credential, rpId),
    };
  }
}

function decode(name: CeremonyName, response: unknown): Assertion | NewCredential {
  if (response instanceof Assertion) return response;
  const isRegistration = name === 'registration' || name === 'sign_up';
  return isRegistration ? new NewCredential(response) : new Assertion(response);
}

/** What was refused may well be damaged or expired. The log then says less. */
function undefinedIfItThrows<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
