import type { ServerResponse } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { PageLinks } from '../guard/login-page-redirector.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { RelyingParties } from '../relying-party/relying-party.service.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../errors/passkey.error.js';

const FILES: Partial<Record<string, (party: RelyingParty, pages: PageLinks) => object | false>> = {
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
export class WellKnown {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly parties: RelyingParties,
    private readonly pages: PageLinks,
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
    const file = FILES[(request.originalUrl ?? request.url).replace(/\?.*/, '')];
    if (!file || !['GET', 'HEAD'].includes(request.method)) return false;
    try {
      return file(await this.parties.for(request), this.pages);
    } catch (error) {
      if (error instanceof PasskeyError) return false;
      throw error;
    }
  }
}
