import type { ServerResponse } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ModuleRoutePaths } from '../../nest/routing/module-route-paths.js';
import { SETTINGS } from '../../core/options/settings.js';
import { STATIC_OPTIONS } from '../../core/options/static-module-options.js';
import { originalUrlOf, type PasskeyRequest } from '../../core/request/http-exchange.js';
import type { MailSettings, MailStatic } from './mail.options.js';

/** A path, and then `#token=pke_…` with the `#` encoded once or more often. */
const MANGLED_LINK = /^(\/[^?]*?)%(?:25)*23token(?:=|%(?:25)*3D)(pke_[\w-]+)/i;

/**
 * Some mail programs encode the `#` of a link, which makes its token a part of the path. This redirects such a
 * request to the right address. The app would answer with a 404 that repeats the token.
 */
@Injectable()
export class MangledLinkMiddleware {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly paths: ModuleRoutePaths,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: MailStatic,
    @Inject(SETTINGS) private readonly settings: MailSettings,
  ) {}

  /** This is no route, because the page may be the app's own, and because routers disagree about `%` in a path. */
  mount(): void {
    const { enabled, enrollUrl } = this.settings;
    if (!enabled || !(enrollUrl ?? this.staticOptions.pages)) return;
    this.host.httpAdapter.use(
      (request: PasskeyRequest, response: ServerResponse, next: () => void) => {
        const [, path, token] = MANGLED_LINK.exec(originalUrlOf(request)) ?? [];
        if (request.method !== 'GET' || !path || !token || !this.isPageOfLinks(path)) {
          next();
          return;
        }
        response
          .writeHead(302, { Location: `${path}#token=${token}`, 'Cache-Control': 'no-store' })
          .end();
      },
    );
  }

  /** Only a configured path is redirected to, so nobody can make this lead to another site. */
  private isPageOfLinks(path: string): boolean {
    const { enrollUrl } = this.settings;
    const ownPage = enrollUrl && URL.parse(enrollUrl, 'https://site.invalid')?.pathname;
    return path === ownPage || path === this.paths.pathOf('ui/enroll');
  }
}
