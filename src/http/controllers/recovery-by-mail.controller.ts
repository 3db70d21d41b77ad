import { HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { RecoveryService } from '../../account/recovery/recovery.service.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { canonicalEmail } from '../../users/account.js';
import { RecoverDto } from '../dto/account.dto.js';
import { readBody } from '../dto/read-body.js';
import { MailRequestHandler } from '../mail-request-handler.js';
import { ACCOUNT_OPERATIONS } from '../openapi/account-operations.js';
import { Documented } from '../openapi/documented.decorator.js';

/**
 * The route of the option `recovery.email`.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class RecoveryByMailController {
  constructor(
    private readonly recoveries: RecoveryService,
    private readonly mailRequests: MailRequestHandler,
  ) {}

  @Post('recover')
  @HttpCode(202)
  @Documented(ACCOUNT_OPERATIONS.recoverByMail)
  async recover(context: ExecutionContext): Promise<object> {
    const exchange = exchangeOf(context);
    await this.mailRequests.limitSender(exchange);
    const email = canonicalEmail(readBody(new RecoverDto(), exchange.request).email);
    return this.mailRequests.answerThenMail(exchange.request, 'recovery', (link) =>
      this.recoveries.mailLink(email, link),
    );
  }
}
