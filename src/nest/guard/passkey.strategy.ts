import { Inject, Injectable, type ExecutionContext, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { PassportStrategy } from '@nestjs/passport';
import { Strategy } from 'passport-custom';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import type { PasskeyRequest, PasskeyResponse } from '../../core/request/http-exchange.js';
import { passOptionsWhenAlone } from '../internals/passport.js';
import { AccessCheckerLocator } from './access-checker-locator.js';
import { isInAuthGuards } from './app-auth-guard-runner.js';
import { RequestContext } from './execution-context.js';
import { ANY_PASSKEY } from './passkey-requirement.js';

export interface StrategyOptions {
  /** `PasskeyGuard` passes its own check. It throws a refusal, and returns what Nest is to assign as the user. */
  checkAccess?: () => Promise<unknown>;
  /** Only `AuthGuard('passkey')` passes this, and not a list of strategies. */
  contextIfAlone?: ExecutionContext;
}

/** Each app keeps its strategy under this key, on its instance of Express or Fastify. */
const STRATEGIES = Symbol.for('nestjs-passkey strategies');
interface Server {
  [STRATEGIES]?: PasskeyStrategy[];
}

/** Express names its instance `app`, and Fastify `server`. Only Express links to the response. */
interface PassportRequest extends PasskeyRequest {
  app?: Server;
  server?: Server;
  res?: PasskeyResponse;
  authInfo?: unknown;
}

const SUBJECT = "AuthGuard('passkey')";

passOptionsWhenAlone('passkey', (contextIfAlone) => ({ contextIfAlone }) satisfies StrategyOptions);

/**
 * The Passport strategy `passkey`. Passport keeps one strategy for each name in the whole process, which may
 * run several apps. So the instance that Passport calls hands the request to that of the request's own app.
 */
@Injectable()
export class PasskeyStrategy extends PassportStrategy(Strategy, 'passkey') implements OnModuleInit {
  /** The resolvers of one GraphQL operation share a request, and their guards run at the same time. */
  private readonly resultsInList = new WeakMap<PasskeyRequest, Promise<unknown[]>>();

  constructor(
    private readonly locator: AccessCheckerLocator,
    private readonly host: HttpAdapterHost,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
  ) {
    super({ passOptionsToCallback: true });
  }

  onModuleInit(): void {
    // An app without HTTP, such as a worker, has no adapter.
    const server = (this.host as Partial<HttpAdapterHost>).httpAdapter?.getInstance<Server>();
    if (server && !this.staticOptions.realm) (server[STRATEGIES] ??= []).push(this);
  }

  /**
   * Returns the user, or `false` to let the next strategy try. Nest assigns the second value to
   * `request.authInfo`, so returning its current value changes nothing.
   */
  async validate(request: PassportRequest, options: StrategyOptions): Promise<unknown[]> {
    if (options.checkAccess) return [await options.checkAccess(), request.authInfo];
    // `authGuards` stand for a login without a passkey, and the check would also wait for itself.
    if (isInAuthGuards(request)) return [false];
    const strategy = strategyOfApp(request);
    if (options.contextIfAlone) return strategy.checkAlone(request, options.contextIfAlone);
    const result = strategy.resultsInList.get(request) ?? strategy.checkInList(request);
    strategy.resultsInList.set(request, result);
    return result;
  }

  /** A refusal is thrown, because Nest would turn `false` into a 401 that a client cannot answer. */
  private async checkAlone(
    request: PassportRequest,
    context: ExecutionContext,
  ): Promise<unknown[]> {
    const isHttp = context.getType() === 'http';
    const response = isHttp ? context.switchToHttp().getResponse<PasskeyResponse>() : request.res;
    const checked = new RequestContext(SUBJECT, request, response);
    await (await this.locator.forRequest(checked)).check(checked, [ANY_PASSKEY]);
    return [request.user, request.authInfo];
  }

  private async checkInList(request: PassportRequest): Promise<unknown[]> {
    const context = new RequestContext(SUBJECT, request, request.res);
    const result = await (await this.locator.forRequest(context)).checkAsOneOfSeveral(context);
    return result instanceof PasskeyError ? [false, result] : [request.user, request.authInfo];
  }
}

function strategyOfApp({ app, server }: PassportRequest): PasskeyStrategy {
  const [strategy, second] = app?.[STRATEGIES] ?? server?.[STRATEGIES] ?? [];
  if (strategy && !second) return strategy;
  throw setupError(
    `${SUBJECT} needs an HTTP request, to a server that has one PasskeyModule without a realm. Use PasskeyGuard here.`,
  );
}
