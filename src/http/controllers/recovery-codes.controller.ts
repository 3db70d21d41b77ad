import { Get, HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { RecoveryCodeService } from '../../account/recovery/recovery-code.service.js';
import { RecoveryService } from '../../account/recovery/recovery.service.js';
import { AccessChecker } from '../../guard/access-checker.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { RateLimitService } from '../../rate-limit/rate-limit.service.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import { isRecord } from '../../request/json-values.js';
import { canonicalEmail } from '../../users/account.js';
import { CreateCodesDto, RecoverByCodeDto } from '../dto/account.dto.js';
import { readBody } from '../dto/read-body.js';
import { SignedInGuard } from '../guards/signed-in.guard.js';
import { AuthenticateWith } from '../mount-controller.js';
import { ACCOUNT_OPERATIONS } from '../openapi/account-operations.js';
import { Documented } from '../openapi/documented.decorator.js';

/**
 * The routes of the option `recovery.codes`.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class RecoveryCodesController {
  constructor(
    private readonly codes: RecoveryCodeService,
    private readonly recoveries: RecoveryService,
    private readonly authenticator: RequestAuthenticator,
    private readonly accessChecker: AccessChecker,
    private readonly relyingParties: RelyingPartyService,
    private readonly rateLimits: RateLimitService,
  ) {}

  @Post('recover/code')
  @HttpCode(200)
  @Documented(ACCOUNT_OPERATIONS.recoverByCode)
  async recover(context: ExecutionContext) {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    await this.rateLimits.countRequest(exchange);
    const { email, code } = readBody(new RecoverByCodeDto(), request);
    const relyingParty = await this.relyingParties.forRequest(request);
    return {
      enrollment_token: await this.recoveries.tokenForCode(canonicalEmail(email), code, {
        relyingParty,
        request,
      }),
    };
  }

  @Post('recovery-codes')
  @HttpCode(200)
  @AuthenticateWith(SignedInGuard)
  @Documented(ACCOUNT_OPERATIONS.createCodes)
  async create(context: ExecutionContext) {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    await this.accessChecker.requireRecentPasskey(authenticated);
    const { relyingParty, exchange } = authenticated;
    const { request } = exchange;
    // Released clients may send any body, or none.
    const body = isRecord(request.body) ? request.body : {};
    const { replaces } = readBody(new CreateCodesDto(), { body });
    const { codes, setId } = await this.codes.replace(
      authenticated,
      { relyingParty, request },
      replaces,
    );
    return { codes, set_id: setId };
  }

  @Get('recovery-codes')
  @AuthenticateWith(SignedInGuard)
  @Documented(ACCOUNT_OPERATIONS.countCodes)
  async count(context: ExecutionContext) {
    const { account, relyingParty } = await this.authenticator.authenticateOnModuleRoute(context);
    const { count, setId } = await this.codes.countAt(relyingParty.id, account.id);
    return { remaining: count, set_id: setId };
  }
}
