import { isDate, isUint8Array } from 'node:util/types';
import { toBase64Url } from '../../core/crypto/base64.js';
import { digest } from '../../core/crypto/digest.js';
import { validationFailed, type PasskeyError } from '../../core/errors/passkey.error.js';
import {
  headerOf,
  mayHaveBody,
  originalUrlOf,
  type PasskeyRequest,
} from '../../core/request/http-exchange.js';
import { isRecord } from '../../core/request/json-values.js';

const MAX_DEPTH = 64;

/**
 * A hash of the user, method, URL and body of a request. A confirmation is valid only for a request with the
 * same hash. The spacing of a JSON body and the order of its keys do not matter.
 */
export function requestDigest(userId: string, request: PasskeyRequest): string {
  if (hasUnparsedBody(request))
    throw cannotConfirm('must be parsed before the guard runs, as JSON and forms are');
  const url = originalUrlOf(request);
  return digest('request', userId, request.method, url, toCanonicalText(request.body, 0));
}

function cannotConfirm(problem: string): PasskeyError {
  return validationFailed({ body: [`body ${problem}, to be confirmed with a passkey`] });
}

/**
 * Whether the request has content that is not in `request.body`, such as an uploaded file, and would escape
 * the hash.
 */
function hasUnparsedBody(request: PasskeyRequest): boolean {
  const type = headerOf(request, 'content-type')?.toLowerCase() ?? '';
  if (type.startsWith('multipart/')) return true;
  const stream = (request as { raw?: unknown }).raw ?? request;
  // Some body parsers set `body` to `{}` when they skip a body. The handler could still read it from the
  // stream.
  const isUnread = isRecord(stream) && stream.readableDidRead === false;
  return mayHaveBody(request) && (request.body === undefined || isUnread);
}

/**
 * Writes a value as text, with its keys sorted. `JSON.stringify` would not do, because it gives the same text
 * for some different values, such as `Infinity` and `null`.
 */
function toCanonicalText(value: unknown, depth: number): string {
  if (depth > MAX_DEPTH) throw cannotConfirm(`must be nested at most ${MAX_DEPTH} deep`);
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (isUint8Array(value)) return `bytes(${toBase64Url(value)})`;
  if (isDate(value)) return `date(${value.getTime()})`;
  if (Array.isArray(value))
    return `[${value.map((item) => toCanonicalText(item, depth + 1)).join()}]`;
  // `Object.entries` does not show the content of a stream, a Map or the like, so it could not be hashed.
  if (Symbol.iterator in value || Symbol.asyncIterator in value)
    throw cannotConfirm('must be plain data');
  const fields = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}:${toCanonicalText(item, depth + 1)}`,
  );
  return `{${fields.sort().join()}}`;
}
