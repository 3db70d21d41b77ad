import { hash } from 'node:crypto';

/**
 * The SHA-256 hash of a list of strings. It is written in hex, so that a database compares it correctly even
 * if it ignores letter case.
 */
export function digest(...parts: string[]): string {
  return hash('sha256', JSON.stringify(parts), 'hex');
}
