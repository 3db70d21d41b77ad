import { Injectable, Scope, type ExecutionContext, type OnModuleInit } from '@nestjs/common';
import { ApplicationConfig, ModuleRef, ModulesContainer } from '@nestjs/core';
import { AccessChecker } from './access-checker.js';
import { resolveForRequest } from './request-scope.js';
import { rememberWsHandshakes, reportRefusalsInGateways } from './sockets/gateway-setup.js';

/**
 * Gives `PasskeyGuard` the `AccessChecker` for a request. If the app's user provider or `sessions` class is
 * request-scoped, each request has a checker of its own. The guard cannot simply inject the checker: it would
 * become request-scoped too, and Nest does not allow that for this guard as an `APP_GUARD`.
 *
 * Since this provider is never request-scoped, it also prepares the app's gateways for the guard.
 */
@Injectable()
export class AccessCheckerLocator implements OnModuleInit {
  private singleton?: AccessChecker;

  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly config: ApplicationConfig,
    modules: ModulesContainer,
  ) {
    // This cannot wait for `onModuleInit`. By then, Nest has read the gateways' filters.
    reportRefusalsInGateways(modules);
  }

  onModuleInit(): void {
    rememberWsHandshakes(this.config);
  }

  async forRequest(context: ExecutionContext): Promise<AccessChecker> {
    if (!this.singleton && this.moduleRef.introspect(AccessChecker).scope === Scope.DEFAULT)
      this.singleton = this.moduleRef.get(AccessChecker);
    return this.singleton ?? resolveForRequest(this.moduleRef, AccessChecker, context);
  }
}
