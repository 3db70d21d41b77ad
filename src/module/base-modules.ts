import { Injectable } from '@nestjs/common';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { MangledLinkMiddleware } from '../features/mail/mangled-link.middleware.js';
import { WellKnownMiddleware } from '../features/well-known/well-known.middleware.js';

// Each of the package's Nest modules exists twice: with TypeORM, and under `nestjs-passkey/sql` without it.
// Nest calls the `configure` method of a module before it adds the routes.

/** What the two classes named `PasskeyModule` share. */
@Injectable()
export class BasePasskeyModule {
  /** @internal */
  constructor(
    private readonly wellKnown: WellKnownMiddleware,
    private readonly mangledLinks: MangledLinkMiddleware,
    private readonly bodyParserErrors: BodyParserErrors,
  ) {}

  /** @internal */
  configure(): void {
    this.wellKnown.mount();
    this.mangledLinks.mount();
    this.bodyParserErrors.handleOnFastify();
  }
}

/** What the classes named `AutofillModule` and `AppAttestModule` share. */
@Injectable()
export class BaseFeatureModule {
  /** @internal */
  constructor(private readonly bodyParserErrors: BodyParserErrors) {}

  /** @internal */
  configure(): void {
    this.bodyParserErrors.handleOnFastify();
  }
}
