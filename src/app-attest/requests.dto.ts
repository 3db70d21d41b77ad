import { IsString, MaxLength } from 'class-validator';
import { decodeBase64 } from '../crypto/base64.js';
import { IsBinary, Passes } from '../http/dto/read-body.js';

export function readKeyId(value: unknown): Buffer | undefined {
  const bytes = decodeBase64(value);
  return bytes?.length === 32 ? bytes : undefined;
}

export class RegisterKeyDto {
  @Passes('isKeyId', (value) => (readKeyId(value) ? undefined : 'must be 32 bytes, as base64'))
  key_id!: string;
  @IsBinary('attestationObject') attestation!: string;
  @MaxLength(2048) @IsString() challenge!: string;
}
