// `npm run check:package` compiles this against the built packages. Nothing runs it.
import { PasskeyModule, passkeyOptionsFromEnv, RequirePasskey } from 'nestjs-passkey';
import { PasskeyClient } from 'nestjs-passkey-client';
import { usePasskeys } from 'nestjs-passkey-client/react';
import { User } from './user.entity.js';

PasskeyModule.forRootAsync<User>({
  // @ts-expect-error The user has no such field.
  users: { entity: User, name: (user) => user.fullName },
  useFactory: async () => ({
    ...passkeyOptionsFromEnv(),
    // @ts-expect-error The user has no such field.
    loginResponse: (_, { user, session }) => [user.role, session.passkeyId],
    // @ts-expect-error The user has no such field.
    isActive: (user) => !user.banned,
    sessionFromLogin: (claims) => claims.passkey,
  }),
});

// Without a type argument any field may be read, whatever another function declares.
PasskeyModule.forRoot({
  ...passkeyOptionsFromEnv(),
  users: { entity: User, name: (user: User) => user.name },
  isActive: (user: User) => !!user.email,
  loginResponse: (_, { user }) => user.role,
});

// @ts-expect-error A field that is never there would waive the requirement, so `when` must name the user's type.
RequirePasskey({ when: (user) => user.role === 'admin' });

const client = new PasskeyClient<{ refreshToken: string }>();
export const refreshToken: string = (await client.login()).refreshToken;
// @ts-expect-error A registration has the fields of a login only if it signs the user in.
export const afterRegistration: string = (await client.register()).refreshToken;
usePasskeys(client);
