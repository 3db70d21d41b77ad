import type { ExecutionContext } from '@nestjs/common';
import type { Explanation } from '../../core/observability/debug-log.js';
import { isEnrollmentToken } from '../../core/passkeys/enrollment-token.service.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import { bearerTokenOf, headerOf, type PasskeyRequest } from '../../core/request/http-exchange.js';
import { cleanClientText } from '../../core/request/safe-text.js';
import { kindOfToken } from '../../core/sessions/opaque-token.repository.js';
import { exchangeOf, RequestContext } from './execution-context.js';
import type { ResolvedRequirement } from './passkey-requirement.js';

/**
 * Describes a refused request for the debug log. The route is named by its handler, because a URL may hold a
 * token or an email.
 */
export async function explainRequest(
  context: ExecutionContext,
  relyingParties: RelyingPartyService,
  requirement?: ResolvedRequirement,
): Promise<Explanation> {
  const subject =
    context instanceof RequestContext
      ? context.subject
      : `${context.getClass().name}.${context.getHandler().name}`;
  if (!['http', 'graphql'].includes(context.getType())) return { subject };

  const { request } = exchangeOf(context);
  const relyingParty = await relyingParties.forRequest(request).catch(() => undefined);
  return {
    subject,
    expected: { origins: relyingParty?.origins, ...describeRequirement(requirement) },
    received: describeRequest(request),
  };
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
