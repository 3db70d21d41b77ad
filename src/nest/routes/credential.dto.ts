import { Equals, IsArray, IsBoolean, IsObject, IsOptional, ValidateNested } from 'class-validator';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { Assertion } from '../../core/webauthn/credential.js';
import { BYTES, TEXT } from '../routing/schema.js';
import { IsBinary, IsShortText, readBody, Unchecked } from '../routing/read-body.js';
import { SIGN_UP_FIELDS } from './ceremony-schemas.js';

class CredentialDto {
  @IsBinary('id') id!: string;
  @IsBinary('rawId') rawId!: string;
  @Equals('public-key') type!: string;
}

class AttestationResponseDto {
  @IsBinary('clientDataJSON') clientDataJSON!: string;
  @IsBinary('attestationObject') attestationObject!: string;
  @IsOptional() @IsArray() transports?: unknown[];
}

export class RegisterDto extends CredentialDto {
  @ValidateNested() @IsObject() response = new AttestationResponseDto();
  @IsOptional() @IsShortText() label?: string;
  @IsOptional() @IsBoolean() login?: boolean;
  @IsOptional() @IsBoolean() remember?: boolean;
  @Unchecked(TEXT) enrollment_token?: unknown;
  @Unchecked(SIGN_UP_FIELDS) fields?: unknown;
}

class AssertionResponseDto {
  @IsBinary('clientDataJSON') clientDataJSON!: string;
  @IsBinary('authenticatorData') authenticatorData!: string;
  @IsBinary('signature') signature!: string;
  @IsOptional() @IsBinary('userHandle', { ...BYTES, nullable: true }) userHandle?: string;
}

export class AssertionDto extends CredentialDto {
  @ValidateNested() @IsObject() response = new AssertionResponseDto();
  @IsOptional() @IsBoolean() remember?: boolean;
}

/**
 * Reads the body of `/login` or `/verify`. Decoding it as an `Assertion` checks everything that the DTO
 * checks, and is much faster. So the DTO runs only if the decoding fails, to tell the client which field is
 * wrong.
 */
export function readAssertion(request: PasskeyRequest): {
  assertion: unknown;
  rawId: string;
  remember: boolean;
} {
  const { rawId, remember = false } = (request.body ?? {}) as { rawId: string; remember?: unknown };
  try {
    if (typeof remember === 'boolean')
      return { assertion: new Assertion(request.body), rawId, remember };
  } catch {
    // The DTO below names the bad field. If it finds none, the ceremony refuses the body, and emits
    // `passkey.authentication_failed`.
  }
  const dto = readBody(new AssertionDto(), request);
  return { assertion: dto, rawId, remember: dto.remember === true };
}
