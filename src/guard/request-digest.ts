import { isDate, isUint8Array } from 'node:util/types';
import { toBase64Url } from '../crypto/base64.js';
import { digest } from '../crypto/digest.js';
import { validationFailed, type PasskeyError } from '../errors/passkey.error.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { isRecord } from '../request/json-values.js';
import { headerOf, mayHaveBody, originalUrlOf } from '../request/read-request.js';

const MAX_DEPTH = 64;

/** What a confirmation is bound to. The order of keys and the spacing of JSON do not count. */
export function requestDigest(userId: string, request: PasskeyRequest): string {
  if (hasUnparsedBody(request))
    throw cannotConfirm('must be parsed before the guard runs, as JSON and forms are');
  const url = originalUrlOf(request);
  return digest('request', userId, request.method, url, canonical(request.body, 0));
}

function cannotConfirm(problem: string): PasskeyError {
  return validationFailed({ body: [`body ${problem}, to be confirmed with a passkey`] });
}

function hasUnparsedBody(request: PasskeyRequest): boolean {
  const type = headerOf(request, 'content-type')?.toLowerCase() ?? '';
  if (type.startsWith('multipart/')) return true;
  const stream = (request as { raw?: unknown }).raw ?? request;
  // Some parsers leave {} for a body that they skipped, which the handler could still read.
  const isUnread = isRecord(stream) && stream.readableDidRead === false;
  return mayHaveBody(request) && (request.body === undefined || isUnread);
}

/** Unlike JSON, it gives different values different texts: 1e999 is not null. */
function canonical(value: unknown, depth: number): string {
  if (depth > MAX_DEPTH) throw cannotConfirm(`must be nested at most ${MAX_DEPTH} deep`);
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (isUint8Array(value)) return `bytes(${toBase64Url(value)})`;
  if (isDate(value)) return `date(${value.getTime()})`;
  if (Array.isArray(value)) return `[${value.map((item) => canonical(item, depth + 1)).join()}]`;
  // A stream, a Map or the like keeps its content where it cannot be seen.
  if (Symbol.iterator in value || Symbol.asyncIterator in value)
    throw cannotConfirm('must be plain data');
  const fields = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}:${canonical(item, depth + 1)}`,
  );
  return `{${fields.sort().join()}}`;
}
