import { Injectable, Scope, type ExecutionContext } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Gatekeeper } from './access-checker.js';
import { resolveForRequest } from './request-scope.js';

/**
 * Finds the `Gatekeeper` for a request. With a request-scoped user provider or `sessions` class, there
 * is one for each request. Injecting it would make `PasskeyGuard` request-scoped too, and Nest
 * refuses that for an `APP_GUARD`.
 */
@Injectable()
export class GatekeeperLocator {
  private singleton?: Gatekeeper;

  constructor(private readonly moduleRef: ModuleRef) {}

  async for(context: ExecutionContext): Promise<Gatekeeper> {
    if (!this.singleton && this.moduleRef.introspect(Gatekeeper).scope === Scope.DEFAULT)
      this.singleton = this.moduleRef.get(Gatekeeper);
    return this.singleton ?? resolveForRequest(this.moduleRef, Gatekeeper, context);
  }
}
