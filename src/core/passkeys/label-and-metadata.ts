import { validationFailed } from '../errors/passkey.error.js';
import { isRecord } from '../request/json-values.js';
import { readUserAgent } from '../request/user-agent.js';
import { providerOf } from '../webauthn/aaguid.js';

const MAX_CHARACTERS = 255;

/**
 * Returns what is wrong with a label or a similar short text, or undefined if nothing is. It counts Unicode
 * code points.
 */
export function shortTextProblem(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  return Array.from(value.trim()).length > MAX_CHARACTERS
    ? `must be at most ${MAX_CHARACTERS} characters`
    : undefined;
}

/** Returns the trimmed label, or undefined if it is missing or blank. */
export function readLabel(label: unknown): string | undefined {
  const problem = shortTextProblem(label ?? '');
  if (problem) throw validationFailed({ label: [`label ${problem}`] });
  return (typeof label === 'string' && label.trim()) || undefined;
}

/** Like `readLabel`, for a label that replaces another, and so must not be blank. */
export function readNewLabel(given: unknown): string {
  const label = readLabel(given);
  if (!label) throw validationFailed({ label: ['label must not be empty'] });
  return label;
}

/** Cuts a label from another system to the length that `readLabel` accepts. */
export function shortenLabel(label: string): string {
  return Array.from(label.trim()).slice(0, MAX_CHARACTERS).join('');
}

/** The label of a passkey whose provider is unknown. Elements and mails show it in the user's language. */
export const GENERIC_LABEL = 'Passkey';

/**
 * Names a passkey after its provider, or else after the browser that made it, as in "Firefox (Windows)". Give
 * `userAgent` only for a passkey on that browser's own device. No text of the header itself gets into the label.
 */
export function defaultLabel(aaguid: string, userAgent = ''): string {
  const { browser, system } = readUserAgent(userAgent);
  const device = browser && system ? `${browser} (${system})` : system;
  return providerOf(aaguid) ?? device ?? GENERIC_LABEL;
}

const MAX_METADATA_BYTES = 8 * 1024;

/** Checks the app's metadata, and returns a copy that holds only what JSON can store. */
export function readMetadata(metadata: unknown): Record<string, unknown> {
  const json = isRecord(metadata) ? JSON.stringify(metadata) : undefined;
  if (json === undefined || Buffer.byteLength(json) > MAX_METADATA_BYTES) {
    throw validationFailed({
      metadata: [`metadata must be an object of at most ${MAX_METADATA_BYTES} bytes as JSON`],
    });
  }
  return JSON.parse(json) as Record<string, unknown>;
}
