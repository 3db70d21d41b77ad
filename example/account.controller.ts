import { Body, Controller, Get, HttpCode, Post, UseGuards } from '@nestjs/common';
import { IsNumber, IsString, Length, Matches, Max, Min } from 'class-validator';
import { PasskeyGuard, PasskeyUser, RequirePasskey } from 'nestjs-passkey';
import { User } from './user.entity.js';

class TransferDto {
  @IsString()
  @Length(1, 255)
  @Matches(/[^\s\p{C}\p{Default_Ignorable_Code_Point}]/u, { message: 'to must not be blank' })
  to!: string;

  @IsNumber() @Min(0.01) @Max(1_000_000_000) amount!: number;
}

@Controller()
export class AccountController {
  @UseGuards(PasskeyGuard)
  @Get('me')
  me(@PasskeyUser() { id, name, email }: User) {
    return { id, name, email };
  }

  @RequirePasskey({ maxAgeMs: 60_000 })
  @Get('vault')
  vault(@PasskeyUser() { name }: User) {
    return { message: `The vault is open, ${name}.` };
  }

  /** No money moves: the answer says what was confirmed. */
  @RequirePasskey({ confirm: true })
  @Post('transfers')
  @HttpCode(200)
  transfer(@PasskeyUser() { email }: User, @Body() { to, amount }: TransferDto) {
    return { from: email, to, amount };
  }
}
