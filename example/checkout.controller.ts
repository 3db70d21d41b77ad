import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { IsIn } from 'class-validator';
import { PasskeyUser, RequirePasskey } from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import { User } from './user.entity.js';

class OrderDto {
  @IsIn(['Card', 'PayPal', 'Invoice']) payment!: string;
}

@Controller()
export class CheckoutController {
  constructor(private readonly autofill: AutofillService) {}

  /** Nothing is shipped. The method is remembered, to be suggested next time. */
  @RequirePasskey({ ifEnrolled: true })
  @Post('checkout')
  @HttpCode(200)
  async order(@PasskeyUser() user: User, @Body() { payment }: OrderDto) {
    await this.autofill.recordPurchase(user, payment);
    return { message: `Order placed, paying by ${payment}.` };
  }
}
