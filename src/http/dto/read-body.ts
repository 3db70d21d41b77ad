import { ValidateBy, validateSync, type ValidationError } from 'class-validator';
import { validationFailed } from '../../errors/passkey.error.js';
import { shortTextProblem } from '../../passkeys/label-and-metadata.js';
import type { PasskeyRequest } from '../../request/http-exchange.js';
import { isBlank, isRecord } from '../../request/json-values.js';
import { hasContentLength } from '../../request/read-request.js';
import { tryDecodeField, type BinaryField } from '../../webauthn/credential.js';

/**
 * Checks a body against a DTO. The routes do this themselves, so that they answer the same with any
 * global pipe or none. Only declared fields are read, so the rest cost nothing, however nested.
 * Null and empty text count as absent, unless `keepBlank`.
 */
export function readBody<Dto extends object>(
  dto: Dto,
  request: Partial<Pick<PasskeyRequest, 'body' | 'headers'>>,
  { keepBlank = false } = {},
): Dto {
  const { body } = request;
  // Or a change that was sent as text/plain would be answered with 200, and not made.
  const isUnparsed = body === undefined && hasContentLength(request);
  if (isUnparsed || !isRecord(body ?? {}))
    throw validationFailed({ body: ['body must be a JSON object, sent as application/json'] });
  const errors = validateSync(fill(dto, isRecord(body) ? body : {}, keepBlank), {
    stopAtFirstError: true,
  });
  if (errors.length > 0) throw validationFailed(Object.fromEntries(flatten(errors, '')));
  return dto;
}

function fill<Dto extends object>(
  dto: Dto,
  body: Record<string, unknown>,
  keepBlank: boolean,
): Dto {
  const fields = dto as Record<string, unknown>;
  for (const [key, nested] of Object.entries(fields)) {
    const value = body[key];
    if (isRecord(nested))
      fields[key] = isRecord(value) ? fill(nested, value, keepBlank) : undefined;
    else fields[key] = isBlank(value) && !keepBlank ? undefined : value;
  }
  return dto;
}

function flatten(errors: ValidationError[], path: string): [string, string[]][] {
  return errors.flatMap(({ property, constraints, children = [] }) =>
    constraints
      ? [[path + property, Object.values(constraints).map((message) => path + message)]]
      : flatten(children, `${path}${property}.`),
  );
}

export function Passes(
  name: string,
  problemWith: (value: unknown) => string | undefined,
): PropertyDecorator {
  return ValidateBy({
    name,
    validator: {
      validate: (value) => problemWith(value) === undefined,
      defaultMessage: (field) =>
        `$property ${field?.value === undefined ? 'is required' : String(problemWith(field.value))}`,
    },
  });
}

export function IsBinary(field: BinaryField): PropertyDecorator {
  return Passes('isBinary', (value) => {
    const bytes = tryDecodeField(value, field);
    return typeof bytes === 'string' ? bytes : undefined;
  });
}

export function IsShortText(): PropertyDecorator {
  return Passes('isShortText', shortTextProblem);
}

export function IsOneLine(): PropertyDecorator {
  return Passes(
    'isOneLine',
    (value) =>
      shortTextProblem(value) ??
      (/[\p{Cc}\p{Cs}]/u.test(String(value).trim())
        ? 'must hold no control characters'
        : undefined),
  );
}
