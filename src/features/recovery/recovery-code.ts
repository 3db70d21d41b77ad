import { digest } from '../../core/crypto/digest.js';
import { canonicalCode, newCode } from '../../core/crypto/typed-code.js';

/** A code of 100 random bits, such as `7F3KM-Q9XW2-0BTAE-5HRN8`. */
export function newRecoveryCode(): string {
  return newCode(4);
}

/**
 * The hash under which a code is stored. Nobody can guess 100 bits, so the hash need not be slow. It uses no key, so codes
 * outlive the app's secret.
 */
export function hashOfRecoveryCode(typed: string): string {
  return digest('recovery code', canonicalCode(typed));
}
