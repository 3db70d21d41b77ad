import {
  Inject,
  Injectable,
  Scope,
  type ExecutionContext,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, ModuleRef, ModulesContainer } from '@nestjs/core';
import { setupError } from '../errors/setup-error.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { describeRealm, getRealmToken } from '../realms/realm-token.js';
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
  private readonly realm: string | undefined;
  private singleton?: AccessChecker;
  private allRealms?: AccessCheckerLocator[];

  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly config: ApplicationConfig,
    modules: ModulesContainer,
    @Inject(STATIC_OPTIONS) staticOptions: StaticModuleOptions,
  ) {
    this.realm = staticOptions.realm;
    // This cannot wait for `onModuleInit`. By then, Nest has read the gateways' filters.
    reportRefusalsInGateways(modules);
  }

  onModuleInit(): void {
    rememberWsHandshakes(this.config);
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
