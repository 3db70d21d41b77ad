import { Injectable, type ExecutionContext } from '@nestjs/common';
import { DebugLog, type Explanation } from '../observability/debug-log.js';
import { TelemetryService } from '../observability/telemetry.service.js';
import { isEnrollmentToken } from '../passkeys/sealed-token.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import { bearerTokenOf, headerOf, type PasskeyRequest } from '../request/http-exchange.js';
import { cleanClientText } from '../request/safe-text.js';
import { kindOfToken } from '../sessions/opaque-token.repository.js';
import { exchangeOf } from './execution-context.js';
import type { ResolvedRequirement } from './passkey-requirement.js';
import { RequestContext } from './request-context.js';

/** Explains refused requests in the debug log, and gives `PasskeyGuard` its span and its metric. */
@Injectable()
export class RequestObserver {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly telemetry: TelemetryService,
    private readonly debugLog: DebugLog,
  ) {}

  observeGuard<T>(
    context: ExecutionContext,
    getRequirement: () => ResolvedRequirement,
    work: () => Promise<T>,
  ): Promise<T> {
    return this.telemetry.guard(() =>
      this.debugLog.watch(work, () => this.explain(context, getRequirement())),
    );
  }

  /** For the guards and handlers of the package's own routes. */
  observe<T>(context: ExecutionContext, work: () => Promise<T>): Promise<T> {
    return this.debugLog.watch(work, () => this.explain(context));
  }

  /** The route is named by its handler, because a URL may hold a token or an email. */
  private async explain(
    context: ExecutionContext,
    requirement?: ResolvedRequirement,
  ): Promise<Explanation> {
    const subject =
      context instanceof RequestContext
        ? context.subject
        : `${context.getClass().name}.${context.getHandler().name}`;
    if (!['http', 'graphql'].includes(context.getType())) return { subject };
    const { request } = exchangeOf(context);
    const relyingParty = await this.relyingParties.forRequest(request).catch(() => undefined);
    return {
      subject,
      expected: { origins: relyingParty?.origins, ...describeRequirement(requirement) },
      received: describeRequest(request),
    };
  }
}

/** Leaves out what the route does not ask for. */
function describeRequirement(requirement: ResolvedRequirement | undefined): object {
  const asked = Object.entries(requirement ?? {}).filter(
    ([, value]) => value && value !== Infinity,
  );
  return Object.fromEntries(asked);
}

/** Says which credentials came, but never their values. */
function describeRequest(request: PasskeyRequest): object {
  const origin = headerOf(request, 'origin');
  return {
    origin: origin && cleanClientText(origin),
    bearer: describeToken(bearerTokenOf(request)),
    proofHeader: describeToken(headerOf(request, 'x-passkey-proof')),
    hasCookies: !!headerOf(request, 'cookie'),
  };
}

function describeToken(value: string | undefined): string {
  if (value === undefined) return 'none';
  if (isEnrollmentToken(value)) return 'enrollment token';
  return kindOfToken(value) ?? 'not issued by this module';
}
