import { applyDecorators } from '@nestjs/common';
import { IsOptional, ValidateBy, validateSync, type ValidationError } from 'class-validator';
import { validationFailed, type PasskeyError } from '../../core/errors/passkey.error.js';
import { shortTextProblem } from '../../core/passkeys/label-and-metadata.js';
import { hasContentLength, type PasskeyRequest } from '../../core/request/http-exchange.js';
import { isBlank, isRecord } from '../../core/request/json-values.js';
import { tryDecodeField, type BinaryField } from '../../core/webauthn/credential.js';
import { BYTES, SHORT_TEXT, TEXT, type Schema } from './schema.js';

export interface BodyOptions {
  /** A field that is null or blank is kept as it is. By default it counts as missing. */
  keepBlank?: boolean;
  /** A body that is no JSON object counts as empty. By default it is refused. */
  ignoreOtherTypes?: boolean;
}

/**
 * Copies a request's body into a DTO, and validates it. The routes do this themselves, so that they behave
 * the same with any global `ValidationPipe` or none. Only the fields that the DTO declares are read, so other
 * fields cost no time, however deeply they are nested.
 */
export function readBody<Dto extends object>(
  dto: Dto,
  request: Partial<Pick<PasskeyRequest, 'body' | 'headers'>>,
  { keepBlank = false, ignoreOtherTypes = false }: BodyOptions = {},
): Dto {
  const { body } = request;
  if (ignoreOtherTypes && !isRecord(body)) return dto;
  // A body of another type, such as text/plain, is not parsed. Taking it as empty would answer 200 and change
  // nothing.
  const isUnparsed = body === undefined && hasContentLength(request);
  if (isUnparsed || !isRecord(body ?? {})) throw bodyIsNotJson();
  const errors = validateSync(copyDeclaredFields(dto, isRecord(body) ? body : {}, keepBlank), {
    stopAtFirstError: true,
  });
  if (errors.length > 0) throw validationFailed(Object.fromEntries(messagesByField(errors, '')));
  return dto;
}

export function bodyIsNotJson(): PasskeyError {
  return validationFailed({ body: ['body must be a JSON object, sent as application/json'] });
}

function copyDeclaredFields<Dto extends object>(
  dto: Dto,
  body: Record<string, unknown>,
  keepBlank: boolean,
): Dto {
  const fields = dto as Record<string, unknown>;
  for (const [key, nested] of Object.entries(fields)) {
    const value = body[key];
    if (isRecord(nested))
      fields[key] = isRecord(value) ? copyDeclaredFields(nested, value, keepBlank) : undefined;
    else fields[key] = isBlank(value) && !keepBlank ? undefined : value;
  }
  return dto;
}

function messagesByField(errors: ValidationError[], path: string): [string, string[]][] {
  return errors.flatMap(({ property, constraints, children = [] }) =>
    constraints
      ? [[path + property, Object.values(constraints).map((message) => path + message)]]
      : messagesByField(children, `${path}${property}.`),
  );
}

/**
 * A validator that is made from a function. The function returns what is wrong with a value, or undefined if
 * nothing is. `schema` is what OpenAPI says of the field.
 */
export function CheckedBy(
  name: string,
  problemWith: (value: unknown) => string | undefined,
  schema: Schema = TEXT,
): PropertyDecorator {
  return ValidateBy({
    name,
    constraints: [schema],
    validator: {
      validate: (value) => problemWith(value) === undefined,
      defaultMessage: (field) =>
        `$property ${field?.value === undefined ? 'is required' : String(problemWith(field.value))}`,
    },
  });
}

/** The field must be base64url or base64, and within the size limit for this kind of WebAuthn field. */
export function IsBinary(field: BinaryField, schema: Schema = BYTES): PropertyDecorator {
  return CheckedBy(
    'isBinary',
    (value) => {
      const bytes = tryDecodeField(value, field);
      return typeof bytes === 'string' ? bytes : undefined;
    },
    schema,
  );
}

/** The field must be a string of at most 255 characters. */
export function IsShortText(): PropertyDecorator {
  return CheckedBy('isShortText', shortTextProblem, SHORT_TEXT);
}

/** Like `IsShortText`, but line breaks and other control characters are refused too. */
export function IsOneLine(): PropertyDecorator {
  return CheckedBy(
    'isOneLine',
    (value) =>
      shortTextProblem(value) ??
      (/[\p{Cc}\p{Cs}]/u.test(String(value).trim())
        ? 'must hold no control characters'
        : undefined),
    SHORT_TEXT,
  );
}

/** Only describes a field for OpenAPI, because other code reads it. */
export function Unchecked(schema: Schema): PropertyDecorator {
  return applyDecorators(
    IsOptional(),
    CheckedBy('unchecked', () => undefined, schema),
  );
}
