import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

const COST = { N: 2 ** 14, r: 8, p: 5 };

function derive(password: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize('NFKC'), salt, 32, COST, (error, key) => {
      if (error) reject(error);
      else resolve(key);
    });
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return `${salt}:${(await derive(password, salt)).toString('hex')}`;
}

/** Takes as long without a hash as with one, so that timing does not tell who has an account. */
export async function isPassword(password: string, stored = ''): Promise<boolean> {
  const [salt = '', hash = ''] = stored.split(':');
  const [expected, actual] = [Buffer.from(hash, 'hex'), await derive(password, salt)];
  return expected.length === actual.length && timingSafeEqual(expected, actual);
}
