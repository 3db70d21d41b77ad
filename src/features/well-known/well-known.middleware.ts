import type { ServerResponse } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost, ModuleRef } from '@nestjs/core';
import { undefinedIfRefused } from '../../core/errors/passkey.error.js';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import { mergeFiles, WELL_KNOWN_FILES, type WellKnownFile } from './well-known-files.js';
import { originalUrlOf, type PasskeyRequest } from '../../core/request/http-exchange.js';

/**
 * Serves the relying party's `/.well-known` files. A request for a file that is not configured goes on to the
 * app.
 */
@Injectable()
export class WellKnownMiddleware {
  constructor(
    private readonly moduleRef: ModuleRef,
    private readonly host: HttpAdapterHost,
    private readonly relyingParties: RelyingPartyService,
    private readonly paths: ModuleRoutePaths,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * Adds the middleware directly to Express or Fastify, so that no global prefix, version or guard applies.
   */
  mount(): void {
    const { enabled, relyingParty } = this.settings;
    const mayHaveFiles =
      typeof relyingParty === 'function' ||
      Object.values(WELL_KNOWN_FILES).some((file) => file?.(relyingParty, this.managePagePath));
    if (!enabled || !mayHaveFiles) return;
    this.host.httpAdapter.use(
      '/.well-known',
      (request: PasskeyRequest, response: ServerResponse, next: (error?: unknown) => void) => {
        this.contentFor(request).then((content) => {
          if (content)
            response.setHeader('Content-Type', 'application/json').end(JSON.stringify(content));
          else next();
        }, next);
      },
    );
  }

  private readonly managePagePath = () => this.paths.pathOf('ui/manage') || undefined;

  /** A site has each file only once, so the realms that share its RP ID share the file. */
  private async contentFor(request: PasskeyRequest): Promise<object | false> {
    const file = WELL_KNOWN_FILES[originalUrlOf(request).replace(/\?.*/, '')];
    if (!file || !['GET', 'HEAD'].includes(request.method)) return false;
    const realms = this.moduleRef
      .get(WellKnownMiddleware, { strict: false, each: true })
      .toSorted(
        (one, other) => Number(!!one.staticOptions.realm) - Number(!!other.staticOptions.realm),
      );
    const parts = (await Promise.all(realms.map((realm) => realm.partOf(file, request)))).flat();
    // The file is for the RP ID that the request names, or else for the default realm's.
    const hostname = (request.hostname ?? request.headers.host)?.replace(/:\d*$/, '').toLowerCase();
    const rpId = (
      parts.find((part) => part.rpId === hostname) ?? parts.find(({ content }) => content)
    )?.rpId;
    return mergeFiles(parts.filter((part) => part.rpId === rpId).map(({ content }) => content));
  }

  /** This realm's version of the file. The list is empty if the realm does not serve the request's host. */
  private async partOf(file: WellKnownFile, request: PasskeyRequest) {
    if (!this.settings.enabled) return [];
    const relyingParty = await this.relyingParties.forRequest(request).catch(undefinedIfRefused);
    if (!relyingParty) return [];
    return [{ rpId: relyingParty.id, content: file(relyingParty, this.managePagePath) }];
  }
}
