import { Controller, Inject } from '@nestjs/common';
import { MessagePattern, Payload, RpcException } from '@nestjs/microservices';
import { PasskeyService } from 'nestjs-passkey';
import type { User } from './user.entity.js';

const MAX_AGE_FOR_PAYOUT_MS = 300_000;

/** The gateway puts the request's `Authorization` header into each message. */
interface Message {
  authorization?: string;
}

/** A service behind a gateway. Its `PasskeyModule` has the gateway's database and options, and `routes: false`. */
@Controller()
export class PayoutsController {
  constructor(@Inject(PasskeyService) private readonly passkeys: PasskeyService) {}

  @MessagePattern('payouts.create')
  async create(@Payload() message: Message | undefined) {
    const login = await this.passkeys.verifyToken<User>(message?.authorization);
    if (!login) throw new RpcException('Sign in with a passkey.');
    if (Date.now() - login.session.verifiedAt > MAX_AGE_FOR_PAYOUT_MS)
      throw new RpcException('Sign in with your passkey again.');
    return { paidTo: login.user.email };
  }
}
