import { Injectable } from '@nestjs/common';
import { IsString, MaxLength } from 'class-validator';
import { CheckedBy, IsBinary } from '../../nest/routing/read-body.js';
import { CHALLENGE_ERRORS } from '../../nest/routes/ceremony-schemas.js';
import { Route } from '../../nest/routing/route.decorator.js';
import { BYTES, object, TEXT } from '../../nest/routing/schema.js';
import { decodeField } from '../../core/webauthn/credential.js';
import { AppAttestCeremonies, readKeyId } from './app-attest.ceremonies.js';

class RegisterKeyDto {
  @CheckedBy(
    'isKeyId',
    (value) => (readKeyId(value) ? undefined : 'must be 32 bytes, as base64'),
    BYTES,
  )
  key_id!: string;
  @IsBinary('attestationObject') attestation!: string;
  @MaxLength(2048) @IsString() challenge!: string;
}

@Injectable()
export class AppAttestController {
  constructor(private readonly ceremonies: AppAttestCeremonies) {}

  @Route('POST /challenge', {
    summary: 'Get a one-time challenge',
    atAnySite: true,
    limit: 'app-attest',
    unreadBody: Object,
    answer: object({ challenge: TEXT }),
  })
  challenge() {
    return { challenge: this.ceremonies.issueChallenge() };
  }

  @Route('POST /keys', {
    summary: "Register an installation's key",
    atAnySite: true,
    limit: 'app-attest',
    body: RegisterKeyDto,
    answer: object({ key_id: BYTES }),
    errors: [
      ...CHALLENGE_ERRORS,
      'malformed_credential',
      'attestation_rejected',
      'credential_exists',
    ],
    isRegistration: true,
  })
  async register({ body }: { body: RegisterKeyDto }) {
    const keyId = decodeField(body.key_id, 'id');
    await this.ceremonies.register(
      { keyId, challenge: body.challenge.trim() },
      decodeField(body.attestation, 'attestationObject'),
    );
    return { key_id: keyId.toString('base64url') };
  }
}
