import { IsString, MaxLength } from 'class-validator';
import { decodeBase64 } from '../crypto/base64.js';
import { CheckedBy, IsBinary } from '../http/dto/read-body.js';

/** Decodes the id of an App Attest key, which is a SHA-256 hash. Returns `undefined` for any other value. */
export function readKeyId(value: unknown): Buffer | undefined {
  const bytes = decodeBase64(value);
  return bytes?.length === 32 ? bytes : undefined;
}

export class RegisterKeyDto {
  @CheckedBy('isKeyId', (value) => (readKeyId(value) ? undefined : 'must be 32 bytes, as base64'))
  key_id!: string;
  @IsBinary('attestationObject') attestation!: string;
  @MaxLength(2048) @IsString() challenge!: string;
}
