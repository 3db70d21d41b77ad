import type { ServerResponse } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { originalUrlOf, type PasskeyRequest } from '../../core/request/http-exchange.js';
import { LinkPages } from './link-pages.js';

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
    private readonly linkPages: LinkPages,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** This is no route, because the page may be the app's own, and because routers disagree about `%` in a path. */
  mount(): void {
    // Only a configured path is redirected to, so nobody can make this lead to another site.
    const pages = this.linkPages.allPaths();
    if (!this.settings.enabled || pages.length === 0) return;
    this.host.httpAdapter.use(
      (request: PasskeyRequest, response: ServerResponse, next: () => void) => {
        const [, path, token] = MANGLED_LINK.exec(originalUrlOf(request)) ?? [];
        if (request.method !== 'GET' || !path || !token || !pages.includes(path)) {
          next();
          return;
        }
        response
          .writeHead(302, { Location: `${path}#token=${token}`, 'Cache-Control': 'no-store' })
          .end();
      },
    );
  }
}
