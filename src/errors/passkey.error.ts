import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { BY_CEREMONY, STATUSES, type PasskeyErrorCode } from './error-codes.js';

export type Ceremony = 'registration' | 'authentication';

/** Every refusal. Nest answers it as `{statusCode, error, message, code}`, from any controller. */
export class PasskeyError extends HttpException {
  constructor(
    readonly code: PasskeyErrorCode,
    message: string,
    { ceremony, fields }: { ceremony?: Ceremony; fields?: object } = {},
  ) {
    const status = STATUSES[code];
    const statusCode = status !== BY_CEREMONY ? status : ceremony === 'registration' ? 400 : 401;
    super({ statusCode, error: STATUS_CODES[statusCode], message, code, ...fields }, statusCode);
  }
}

/** A `validation_failed` error, from the messages for each field. */
export function validationFailed(errors: Record<string, string[]>): PasskeyError {
  const message = `${Object.values(errors).flat().join('; ')}.`;
  return new PasskeyError('validation_failed', message, { fields: { errors } });
}
