import { LoginFallback } from '../../nest/routes/login.controller.js';
import { schemaOfDto } from '../../nest/routing/openapi.js';
import type { Feature } from '../../nest/module/feature.js';
import { SETTINGS } from '../../core/options/settings.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import { TokenService } from '../../core/sessions/token.service.js';
import { UserService } from '../../core/users/user.service.js';
import { PasswordLogin, PasswordLoginDto } from './password-login.js';
import {
  checkPasswordOptions,
  PASSWORD_READERS,
  type PasswordSettings,
} from './password.options.js';

/** The option `passwordFallback`. It is a setting, so only the provider's factory can tell whether it is on. */
export const passwordFeature = {
  settingReaders: PASSWORD_READERS,
  check: checkPasswordOptions,
  parts: () => ({
    providers: [
      {
        provide: LoginFallback,
        inject: [UserService, RateLimitService, TokenService, SETTINGS],
        useFactory: (
          users: UserService,
          limits: RateLimitService,
          tokens: TokenService,
          settings: PasswordSettings,
        ) =>
          settings.passwordFallback &&
          new PasswordLogin(settings.passwordFallback, users, limits, tokens, settings),
      },
    ],
    otherBodies: [
      [
        'POST /login',
        { ...schemaOfDto(PasswordLoginDto), description: 'Only with passwordFallback' },
      ],
    ],
  }),
} satisfies Feature;
