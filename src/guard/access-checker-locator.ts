import { Injectable, Scope, type ExecutionContext } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { AccessChecker } from './access-checker.js';
import { resolveForRequest } from './request-scope.js';

/**
 * Gives `PasskeyGuard` the `AccessChecker` for a request. If the app's user provider or `sessions` class is
 * request-scoped, each request has a checker of its own. The guard cannot simply inject the checker: it would
 * become request-scoped too, and Nest does not allow that for this guard as an `APP_GUARD`.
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
