import { Injectable, Logger } from '@nestjs/common';
import type { PasskeyMail, PasskeyMailer } from 'nestjs-passkey';
import { createTransport } from 'nodemailer';
import { env, isProduction } from './environment.js';

/**
 * Sends mails through `SMTP_URL`, or else prints them. It prints none in production, because whoever reads
 * the log could open any account with the links.
 */
@Injectable()
export class Mailer implements PasskeyMailer {
  private readonly logger = new Logger('Mail');
  private readonly transport = env.SMTP_URL ? createTransport(env.SMTP_URL) : undefined;

  async send({ kind, to, subject, text, html }: PasskeyMail): Promise<void> {
    const from = env.MAIL_FROM ?? 'passkey-example@localhost';
    if (this.transport) await this.transport.sendMail({ from, to, subject, text, html });
    else if (isProduction)
      this.logger.warn(`A mail (${kind}) was not sent, because SMTP_URL is not set.`);
    else this.logger.log(`To: ${to}\nSubject: ${subject}\n\n${text}`);
  }
}
