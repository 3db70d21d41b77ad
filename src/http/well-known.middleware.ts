import type { ServerResponse } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { PasskeyError } from '../errors/passkey.error.js';
import { LoginPageRedirector } from '../guard/login-page-redirector.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { originalUrlOf } from '../request/read-request.js';

const FILES: Partial<
  Record<string, (relyingParty: RelyingParty, pages: LoginPageRedirector) => object | false>
> = {
  '/.well-known/passkey-endpoints': ({ origins }, pages) => {
    const site = origins.find((origin) => origin.startsWith('http'));
    const page = pages.areOn && site && site + pages.to('ui/manage');
    return !!page && { enroll: page, manage: page };
  },
  '/.well-known/webauthn': ({ relatedOrigins }) =>
    relatedOrigins.length > 0 && { origins: relatedOrigins },
  '/.well-known/apple-app-site-association': ({ iosApps }) =>
    iosApps.length > 0 && { webcredentials: { apps: iosApps } },
  '/.well-known/assetlinks.json': ({ androidApps }) =>
    androidApps.length > 0 &&
    androidApps.map(({ packageName, fingerprints }) => ({
      relation: [
        'delegate_permission/common.handle_all_urls',
        'delegate_permission/common.get_login_creds',
      ],
      target: {
        namespace: 'android_app',
        package_name: packageName,
        sha256_cert_fingerprints: fingerprints.map((hash) =>
          hash
            .toString('hex')
            .toUpperCase()
            .replace(/..(?!$)/g, '$&:'),
        ),
      },
    })),
};

/** The files that tie apps and other domains to the relying party. What is not configured is left to the app. */
@Injectable()
export class WellKnownMiddleware {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly relyingParties: RelyingPartyService,
    private readonly pages: LoginPageRedirector,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** On the adapter itself, where no global prefix, version or guard applies. */
  mount(): void {
    const { enabled, relyingParty } = this.settings;
    const isNeeded =
      typeof relyingParty === 'function' ||
      Object.values(FILES).some((file) => file?.(relyingParty, this.pages));
    if (!enabled || !isNeeded) return;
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

  private async contentFor(request: PasskeyRequest): Promise<object | false> {
    const file = FILES[originalUrlOf(request).replace(/\?.*/, '')];
    if (!file || !['GET', 'HEAD'].includes(request.method)) return false;
    try {
      return file(await this.relyingParties.forRequest(request), this.pages);
    } catch (error) {
      if (error instanceof PasskeyError) return false;
      throw error;
    }
  }
}
