import { Controller, Get, UseGuards } from '@nestjs/common';
import { PasskeyGuard, PasskeyUser } from 'nestjs-passkey';
import { User } from './user.entity.js';

@Controller()
export class AccountController {
  @UseGuards(PasskeyGuard)
  @Get('me')
  me(@PasskeyUser() { id, name, email }: User) {
    return { id, name, email };
  }
}
