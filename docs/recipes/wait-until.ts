import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { PasskeyAccountService } from 'nestjs-passkey';
import { finalize } from 'rxjs';

/**
 * Keeps a serverless function awake until the module's mails have left. `waitUntil` is that of your platform:
 *
 * app.useGlobalInterceptors(new WaitForMails(app.get(PasskeyAccountService), waitUntil));
 */
export class WaitForMails implements NestInterceptor {
  constructor(
    private readonly accounts: PasskeyAccountService,
    private readonly waitUntil: (work: Promise<void>) => void,
  ) {}

  intercept(_: ExecutionContext, next: CallHandler) {
    return next.handle().pipe(
      finalize(() => {
        this.waitUntil(this.accounts.whenMailsAreSent());
      }),
    );
  }
}
