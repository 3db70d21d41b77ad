import { Injectable, Scope, type ExecutionContext } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { AccessChecker } from './access-checker.js';
import { resolveForRequest } from './request-scope.js';

/**
 * Finds the `Gatekeeper` for a request. With a request-scoped user provider or `sessions` class, there
 * is one for each request. Injecting it would make `PasskeyGuard` request-scoped too, and Nest
 * refuses that for an `APP_GUARD`.
 */
@Injectable()
export class AccessCheckerLocator {
  private singleton?: AccessChecker;

  constructor(private readonly moduleRef: ModuleRef) {}

  async forRequest(context: ExecutionContext): Promise<AccessChecker> {
    if (!this.singleton && this.moduleRef.introspect(AccessChecker).scope === Scope.DEFAULT)
      this.singleton = this.moduleRef.get(AccessChecker);
    return this.singleton ?? resolveForRequest(this.moduleRef, AccessChecker, context);
  }
}
