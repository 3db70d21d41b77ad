import { Inject, Injectable, Scope, type ExecutionContext } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { setupError } from '../../core/errors/setup-error.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { describeRealm, getRealmToken } from '../../core/realms/realm-token.js';
import { AccessChecker } from './access-checker.js';
import { resolveForRequest } from './execution-context.js';
import { SocketSupport } from './socket-support.js';

/**
 * Gives `PasskeyGuard` the `AccessChecker` for a request. If the app's user provider or `sessions` class is
 * request-scoped, each request has a checker of its own. The guard cannot simply inject the checker: it would
 * become request-scoped too, and Nest does not allow that for this guard as an `APP_GUARD`.
 */
@Injectable()
export class AccessCheckerLocator {
  private readonly realm: string | undefined;
  private singleton?: AccessChecker;
  private allRealms?: AccessCheckerLocator[];

  constructor(
    private readonly moduleRef: ModuleRef,
    readonly sockets: SocketSupport,
    @Inject(STATIC_OPTIONS) staticOptions: StaticModuleOptions,
  ) {
    this.realm = staticOptions.realm;
  }

  /** Each realm has a locator, and Nest gives the guard any one of them. This finds the right one. */
  ofRealm(realm: string | undefined): AccessCheckerLocator {
    if (realm === this.realm) return this;
    const locator = this.locators().find((candidate) => candidate.realm === realm);
    if (!locator)
      throw setupError(`a route requires ${describeRealm(realm)}, which no PasskeyModule sets up.`);
    return locator;
  }

  appHasNamedRealm(): boolean {
    return this.locators().some(({ realm }) => realm);
  }

  async forRequest(context: ExecutionContext): Promise<AccessChecker> {
    // `introspect` searches all modules, so with the class it could answer for another realm's checker.
    if (
      !this.singleton &&
      this.moduleRef.introspect(getRealmToken(AccessChecker, this.realm)).scope === Scope.DEFAULT
    )
      this.singleton = this.moduleRef.get(AccessChecker);
    return this.singleton ?? resolveForRequest(this.moduleRef, AccessChecker, context);
  }

  private locators(): AccessCheckerLocator[] {
    return (this.allRealms ??= this.moduleRef.get(AccessCheckerLocator, {
      strict: false,
      each: true,
    }));
  }
}
