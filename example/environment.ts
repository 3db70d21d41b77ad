import { isUtf8 } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { passkeyOptionsFromEnv } from 'nestjs-passkey';

export const DATA_FOLDER = '.data';

/** Windows tools save text with a byte-order mark, and sometimes as UTF-16. */
function readText(path: string): string {
  const bytes = readFileSync(path);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  if (encoding === 'utf-8' && !isUtf8(bytes))
    throw new Error(`${path} is not UTF-8; save it as UTF-8.`);
  return new TextDecoder(encoding)
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(/^[^\S\n]+|[^\S\n]+$/gm, '');
}

const variables = { ...(existsSync('.env') ? parseEnv(readText('.env')) : {}), ...process.env };

/** The variables that are set, from the environment or else from `.env`. */
export const env: Record<string, string | undefined> = Object.fromEntries(
  Object.entries(variables).flatMap(([name, value]) =>
    value?.trim() ? [[name.trim(), value.trim()]] : [],
  ),
);

export const isProduction = env.NODE_ENV?.toLowerCase() === 'production';

export function port(): number {
  const value = Number(env.PORT ?? 3000);
  if (Number.isInteger(value) && value > 0 && value < 65536) return value;
  throw new Error('PORT must be a whole number from 1 to 65535.');
}

/** Outside production a secret is made once and kept, so that a restart signs nobody out. */
export function secret(): string {
  if (env.PASSKEY_SECRET) return env.PASSKEY_SECRET;
  if (isProduction) {
    throw new Error(
      'PASSKEY_SECRET is required in production; make one with "openssl rand -base64 32".',
    );
  }
  const path = join(DATA_FOLDER, 'secret');
  if (!existsSync(path)) {
    mkdirSync(DATA_FOLDER, { recursive: true });
    writeFileSync(path, randomBytes(32).toString('base64url'), { mode: 0o600 });
  }
  return readText(path);
}

export function passkeyOptions() {
  return passkeyOptionsFromEnv({
    PASSKEY_RP_NAME: 'Passkey example',
    PASSKEY_ORIGINS: `http://localhost:${port()}`,
    ...env,
    PASSKEY_SECRET: secret(),
  });
}
