import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import type { JwtService } from '@nestjs/jwt';
import type { PasskeyOptions } from 'nestjs-passkey';

interface UserWithPassword {
  id: number;
  /** A user who signed up with a passkey has none. */
  passwordHash: string | null;
}

const deriveKey = promisify<string, string, number, Buffer>(scrypt);

/** If your app already hashes passwords, such as with bcrypt or Argon2, keep doing it that way. */
export async function hashPassword(password: string, salt = randomBytes(16).toString('hex')) {
  return `${salt}:${(await deriveKey(password, salt, 32)).toString('hex')}`;
}

async function matches(password: string, hash: string): Promise<boolean> {
  const [salt] = hash.split(':');
  const [given, stored] = [Buffer.from(await hashPassword(password, salt)), Buffer.from(hash)];
  return given.length === stored.length && timingSafeEqual(given, stored);
}

/**
 * Makes the value of the `passwordFallback` option, with which a password at `/login` earns the app's
 * own JWT. Call it in the factory of `forRootAsync`, and put the JWT's guard in `authGuards`.
 */
export async function passwordFallback(
  jwt: JwtService,
): Promise<PasskeyOptions['passwordFallback']> {
  // An unknown email and a user without a password are checked against this, which takes just as long.
  const hashOfNobody = await hashPassword(randomBytes(32).toString('hex'));
  return {
    verify: (password, user: UserWithPassword | undefined) =>
      matches(password, user?.passwordHash ?? hashOfNobody),
    login: async (user: UserWithPassword) => ({ token: await jwt.signAsync({ id: user.id }) }),
  };
}
