import { Body, Controller, HttpCode, Logger, Post } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { PasskeyService } from 'nestjs-passkey';
import { Repository } from 'typeorm';
import { EmailDto } from './auth/auth.dto.js';
import { siteUrl } from './environment.js';
import { User } from './user.entity.js';

/** "I lost my passkey". A real app mails the link, and never logs it. */
@Controller('auth')
export class RecoveryController {
  private readonly mailbox = new Logger('Mail');

  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly passkeys: PasskeyService,
  ) {}

  @Post('recover')
  @HttpCode(200)
  async recover(@Body() { email }: EmailDto) {
    const user = await this.users.findOneBy({ email, banned: false });
    if (user) {
      // In the fragment, which browsers send to no server.
      const link = `${siteUrl()}/#enroll=${await this.passkeys.createEnrollment(user)}`;
      this.mailbox.log(`To ${user.email}: add a new passkey at ${link}`);
    }
    return { message: 'If this email has an account, a link is on its way.' };
  }
}
