import {
  createParamDecorator,
  Inject,
  Injectable,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { decodeBase64 } from '../../core/crypto/base64.js';
import { PasskeyError, validationFailed } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import { exchangeOf } from '../../nest/guard/execution-context.js';
import { explainRequest } from '../../nest/guard/explain-request.js';
import { DebugLog } from '../../core/observability/debug-log.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import {
  headerOf,
  mayHaveBody,
  originalUrlOf,
  type HttpExchange,
  type PasskeyRequest,
} from '../../core/request/http-exchange.js';
import { isRecord } from '../../core/request/json-values.js';
import { AppAttestCeremonies, readKeyId } from './app-attest.ceremonies.js';

/**
 * The key id of each request that has passed. The guard may run twice on a request, but can spend its
 * challenge only once.
 */
const attested = new WeakMap<PasskeyRequest, string>();

/**
 * Lets a request in only if a registered installation of your iOS app has signed it. It says nothing about
 * who the user is.
 *
 * @example
 * ```ts
 * class ScoresController {
 *   @UseGuards(AppAttestGuard)
 *   @Post('scores')
 *   submit(@AppAttestKeyId() keyId: string) {}
 * }
 * ```
 */
@Injectable()
export class AppAttestGuard implements CanActivate {
  @Inject(AppAttestCeremonies) private readonly ceremonies!: AppAttestCeremonies;
  @Inject(RateLimitService) private readonly rateLimits!: RateLimitService;
  @Inject(DebugLog) private readonly debugLog!: DebugLog;
  @Inject(RelyingPartyService) private readonly relyingParties!: RelyingPartyService;
  @Inject(SETTINGS) private readonly settings!: Settings;

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const exchange = exchangeOf(context);
    if (attested.has(exchange.request)) return true;
    const keyId = await this.debugLog.watch(
      () => this.check(exchange),
      () => explainRequest(context, this.relyingParties),
    );
    attested.set(exchange.request, keyId);
    return true;
  }

  private async check(exchange: HttpExchange): Promise<string> {
    if (!this.settings.enabled)
      throw new PasskeyError('unauthenticated', 'Passkeys are switched off.');
    const { request } = exchange;
    const keyId = readKeyId(headerOf(request, 'x-app-attest-key'));
    const challenge = headerOf(request, 'x-app-attest-challenge');
    const assertion = decodeBase64(headerOf(request, 'x-app-attest-assertion'));
    if (!keyId || !challenge || !assertion) {
      throw new PasskeyError(
        'unauthenticated',
        'The request needs X-App-Attest-Key, X-App-Attest-Challenge and X-App-Attest-Assertion, in base64.',
      );
    }
    const lines = ['app-attest-v1', challenge, request.method, originalUrlOf(request), ''];
    const clientData = Buffer.concat([Buffer.from(lines.join('\n')), rawBodyOf(request)]);
    const id = keyId.toString('base64url');
    await this.rateLimits.limitFailedAttempts(exchange, id, () =>
      this.ceremonies.verifyAssertion({ keyId, challenge }, assertion, clientData),
    );
    return id;
  }
}

/**
 * The exact bytes of the body, which the signature covers. If there is a body but Nest has not kept its
 * bytes, this refuses.
 */
function rawBodyOf(request: PasskeyRequest & { rawBody?: Buffer }): Buffer {
  const { rawBody, body } = request;
  if (rawBody) return rawBody;
  // Over HTTP/2 a body may come without a header that announces it, so the parsed body is checked too. An
  // empty object does not count, because some parsers set `{}` when there is no body.
  const wasParsed = body !== undefined && !(isRecord(body) && Object.keys(body).length === 0);
  if (!mayHaveBody(request) && !wasParsed) return Buffer.alloc(0);
  throw validationFailed({
    body: [
      'body must be of a type that the app parses, such as JSON, and the app must be created with rawBody: true',
    ],
  });
}

const parameter = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const keyId = attested.get(exchangeOf(context).request);
  if (!keyId) throw setupError('@AppAttestKeyId() needs AppAttestGuard on its route.');
  return keyId;
});

/** Injects the id of the key that signed the request, as base64url. */
export function AppAttestKeyId(): ParameterDecorator {
  return parameter();
}
