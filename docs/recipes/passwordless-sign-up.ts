import { Body, Controller, HttpCode, Post, ValidationPipe } from '@nestjs/common';
import { IsEmail, Length } from 'class-validator';
import { PasskeyService } from 'nestjs-passkey';
import { DataSource } from 'typeorm';
import { User } from './user.entity.js';

export abstract class Mailer {
  abstract send(to: string, text: string): Promise<void>;
}

class SignUpDto {
  @Length(1, 255) name!: string;
  @IsEmail() email!: string;
}

@Controller()
export class SignUpController {
  constructor(
    private readonly dataSource: DataSource,
    private readonly passkeys: PasskeyService,
    private readonly mailer: Mailer,
  ) {}

  /**
   * Sends the enrollment token by mail. Never return it in the response, because anyone can type
   * another person's email.
   */
  @Post('sign-up')
  @HttpCode(204)
  async signUp(@Body(ValidationPipe) body: SignUpDto) {
    const users = this.dataSource.getRepository(User);
    const email = body.email.toLowerCase();
    const user =
      (await users.findOneBy({ email })) ?? (await users.save({ name: body.name, email }));
    const token = await this.passkeys.createEnrollment(user);
    await this.mailer.send(user.email, `Add your passkey: https://acme.example/#enroll=${token}`);
  }
}
