import { Injectable } from '@nestjs/common';
import { IsString } from 'class-validator';
import { canonicalEmail } from '../../core/users/account.js';
import { SignedIn, WithRecentPasskey, type UserRequest } from '../../nest/routing/callers.js';
import { CheckedBy } from '../../nest/routing/read-body.js';
import { Route, type RouteRequest } from '../../nest/routing/route.decorator.js';
import { object, SHORT_TEXT } from '../../nest/routing/schema.js';
import type { Passkey } from '../../storage/passkey.js';
import { problemWithNewEmail } from '../mail/email-address.js';
import { BasePageController } from '../pages/base-page.controller.js';
import { ChangeEmailService } from './change-email.service.js';

class ChangeEmailDto {
  @CheckedBy('isEmail', problemWithNewEmail, SHORT_TEXT) email!: string;
}

class ConfirmEmailDto {
  @IsString() token!: string;
}

@Injectable()
export class ChangeEmailController {
  constructor(private readonly changes: ChangeEmailService) {}

  @Route('POST /email', {
    summary: 'Ask for a link to a new email',
    caller: WithRecentPasskey,
    limit: 'mail',
    body: ChangeEmailDto,
    status: 202,
    answer: object({}),
    errors: ['passkey_too_new', 'passkeys_elsewhere'],
  })
  async request({
    user,
    recentPasskey,
    body,
  }: UserRequest<ChangeEmailDto> & { recentPasskey: Passkey }): Promise<object> {
    await this.changes.request(user, recentPasskey, canonicalEmail(body.email));
    return {};
  }

  @Route('POST /email/confirm', {
    summary: 'Change the email, with the token of that link',
    caller: SignedIn,
    limit: 'register',
    body: ConfirmEmailDto,
    errors: ['email_link_invalid', 'account_exists', 'passkeys_elsewhere'],
  })
  confirm({ user, body }: UserRequest<ConfirmEmailDto>): Promise<void> {
    return this.changes.confirm(user, body.token);
  }
}

@Injectable()
export class ConfirmEmailPageController extends BasePageController {
  /** Anyone gets the page, since a redirect to the login page would lose the token. Its element signs the user in. */
  @Route('GET /ui/confirm-email', {
    summary: 'The page that the link to a new email leads to',
    answer: 'text/html',
  })
  confirmEmail(page: RouteRequest): Promise<string> {
    const { login, pages } = this.staticOptions;
    return this.renderElement(
      page,
      { name: 'confirm-email', title: 'confirmEmailTitle' },
      {
        'return-to': this.pathOf(page, 'manage'),
        ...(!login && { 'login-url': pages.ownLogin, 'no-login': true }),
      },
    );
  }
}
