import { STATUS_CODES } from 'node:http';
import type { PasskeyErrorCode } from '../../errors/error-codes.js';
import { httpStatusOf } from '../../errors/passkey.error.js';
import { SwaggerMetadata } from '../../third-party-internals/swagger.js';

/** A JSON Schema, as OpenAPI 3.0 has it. */
export type Schema = Record<string, unknown>;

export const TEXT = { type: 'string' };
export const FLAG = { type: 'boolean' };
export const INTEGER = { type: 'integer' };
export const BYTES = { type: 'string', description: 'base64url; base64 is read too' };

export const choice = (...values: string[]): Schema => ({ type: 'string', enum: values });
export const listOf = (items: Schema): Schema => ({ type: 'array', items });

/** The schema of an object. A field whose name ends in `?` is optional. */
export function object(fields: Record<string, Schema>): Schema {
  const required = Object.keys(fields).filter((name) => !name.endsWith('?'));
  const properties = Object.entries(fields).map(([name, schema]) => [
    name.replace('?', ''),
    schema,
  ]);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
  };
}

export interface Operation {
  tag: string;
  summary: string;
  needsBearer?: boolean;
  /**
   * Some error codes are a 400 in a registration, and a 401 in an authentication. This says which applies.
   */
  isRegistration?: boolean;
  parameters?: object[];
  body?: Schema;
  /** The schema of a JSON response, or the media type of any other. Without it, the response is a 204. */
  answer?: Schema | string;
  /** The status of a response with an `answer`, if that is not 200. */
  status?: number;
  errors?: PasskeyErrorCode[];
}

/** Describes a route for `@nestjs/swagger`. It does no harm in an app without that package. */
export function Documented(operation: Operation): MethodDecorator {
  const { tag, summary, needsBearer, parameters = [], body } = operation;
  const responses = { ...successOf(operation), ...refusalsOf(operation) };
  return SwaggerMetadata({ tag, summary, needsBearer, parameters, body, responses });
}

function successOf({ answer, status = 200 }: Operation): object {
  if (!answer) return { 204: { description: 'Done' } };
  const content =
    typeof answer === 'string'
      ? { [answer]: { schema: TEXT } }
      : { 'application/json': { schema: answer } };
  return { [status]: { description: STATUS_CODES[status], content } };
}

function refusalsOf({ errors = [], body, answer, needsBearer, isRegistration }: Operation): object {
  const byStatus = new Map<number, PasskeyErrorCode[]>();
  const add = (
    codes: PasskeyErrorCode[],
    ceremony: 'registration' | 'authentication' = 'authentication',
  ) => {
    for (const code of codes) {
      const status = httpStatusOf(code, ceremony);
      byStatus.set(status, [...new Set(byStatus.get(status)).add(code)]);
    }
  };
  add([...errors, 'unknown_relying_party'], isRegistration ? 'registration' : 'authentication');
  // These are the routes that change something. Any body of theirs is parsed, and in cookie mode their origin is checked.
  if (body ?? !answer)
    add(['validation_failed', 'body_too_large', 'unsupported_media_type', 'origin_mismatch']);
  if (needsBearer) add(['unauthenticated', 'user_inactive']);
  return Object.fromEntries(
    [...byStatus].map(([status, names]) => {
      const schema = object({
        statusCode: INTEGER,
        error: choice(STATUS_CODES[status] ?? ''),
        message: TEXT,
        code: choice(...names),
        ...(names.includes('validation_failed') && {
          'errors?': { type: 'object', additionalProperties: listOf(TEXT) },
        }),
        ...(isRegistration &&
          names.includes('policy_refused') && {
            'passkey?': {
              type: 'object',
              description: 'The passkey, if it was stored and only the login was refused',
            },
          }),
        ...(names.includes('passkey_required') && {
          'options?': {
            type: 'object',
            nullable: true,
            description: 'Request options, to sign and post to /verify',
          },
        }),
      });
      return [status, { description: names.join(', '), schema }];
    }),
  );
}
