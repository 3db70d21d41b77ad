import { STATUS_CODES } from 'node:http';
import { getMetadataStorage, ValidationTypes } from 'class-validator';
import type { PasskeyErrorCode } from '../../core/errors/error-codes.js';
import { httpStatusOf, type Ceremony } from '../../core/errors/passkey.error.js';
import { isRecord } from '../../core/request/json-values.js';
import { SwaggerMetadata } from '../internals/swagger.js';
import { successStatusOf, type RouteDescription } from './route.decorator.js';
import { choice, FLAG, INTEGER, listOf, object, TEXT, type Schema } from './schema.js';

const BODY_ERRORS: PasskeyErrorCode[] = [
  'validation_failed',
  'body_too_large',
  'unsupported_media_type',
];

/**
 * Describes a route for `@nestjs/swagger`. It does no harm in an app without that package.
 *
 * @param otherBodies - The schemas of bodies that features let this route take.
 */
export function Documented(
  route: RouteDescription,
  tag: string,
  otherBodies: Schema[],
): MethodDecorator {
  const dto = route.body ?? route.unreadBody;
  const body = dto && schemaOfDto(dto);
  return SwaggerMetadata({
    tag,
    summary: route.summary,
    needsBearer: route.needsBearer ?? route.caller?.errors.includes('unauthenticated'),
    parameters: route.parameters ?? [],
    body: otherBodies.length > 0 ? { anyOf: [body, ...otherBodies] } : body,
    responses: { ...successOf(route), ...refusalsOf(route) },
  });
}

/** Works a body's schema out from the decorators of its DTO. */
export function schemaOfDto(dto: new () => object): Schema {
  const checks = getMetadataStorage().getTargetValidationMetadatas(dto, '', false, false);
  const fields = Object.entries(new dto()).map(([field, nested]): [string, Schema] => {
    const ownChecks = checks.filter(({ propertyName }) => propertyName === field);
    const isOptional = ownChecks.some(
      ({ type }) => type === ValidationTypes.CONDITIONAL_VALIDATION,
    );
    const schema = isRecord(nested)
      ? schemaOfDto(nested.constructor as new () => object)
      : (ownChecks.map(schemaOfCheck).find(Boolean) ?? TEXT);
    return [isOptional ? `${field}?` : field, schema];
  });
  return object(Object.fromEntries(fields));
}

function schemaOfCheck({
  name,
  constraints,
}: {
  name?: string;
  constraints?: unknown[];
}): Schema | undefined {
  const [first] = constraints ?? [];
  if (name === 'isBoolean') return FLAG;
  if (name === 'isArray') return listOf(TEXT);
  if (name === 'isIn' || name === 'equals') return choice(...([first].flat() as string[]));
  // `CheckedBy` keeps its schema here.
  return isRecord(first) && 'type' in first ? first : undefined;
}

function successOf(route: RouteDescription): object {
  const { answer } = route;
  if (!answer) return { 204: { description: 'Done' } };
  const status = successStatusOf(route);
  const content =
    typeof answer === 'string'
      ? { [answer]: { schema: TEXT } }
      : { 'application/json': { schema: answer } };
  return { [status]: { description: STATUS_CODES[status], content } };
}

function refusalsOf(route: RouteDescription): object {
  const { errors = [], caller, limit, isRegistration } = route;
  const byStatus = new Map<number, PasskeyErrorCode[]>();
  const add = (codes: PasskeyErrorCode[], ceremony?: Ceremony) => {
    for (const code of codes) {
      const status = httpStatusOf(code, ceremony);
      byStatus.set(status, [...new Set(byStatus.get(status)).add(code)]);
    }
  };
  add([...errors, 'unknown_relying_party'], isRegistration && 'registration');
  add(caller?.errors ?? []);
  if (limit) add(['rate_limited']);
  // These are the routes that change something. Any body of theirs is parsed, and in cookie mode their origin is checked.
  if (route.body ?? route.unreadBody ?? !route.answer) add([...BODY_ERRORS, 'origin_mismatch']);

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
