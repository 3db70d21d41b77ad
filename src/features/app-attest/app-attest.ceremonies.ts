import { Inject, Injectable } from '@nestjs/common';
import { ChallengeService } from '../../core/ceremonies/challenge.service.js';
import { decodeBase64, toBase64Url } from '../../core/crypto/base64.js';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import type { AppAttestKeyStore } from '../../storage/app-attest-key.store.js';
import { optionalStore, PasskeyStorage } from '../../storage/passkey-storage.js';
import { APP_ATTEST_SETTINGS, type AppAttestSettings } from './options.js';
import { sha256, verifyAppAssertion, verifyAppAttestation } from './verify.js';

/** Which key has signed which challenge, as the iOS app claims. */
interface KeyAndChallenge {
  keyId: Buffer;
  challenge: string;
}

/**
 * Registers App Attest keys and checks their assertions. It uses the same one-time challenges as passkeys do.
 */
@Injectable()
export class AppAttestCeremonies {
  /** A challenge is always bound to a relying party. Here the iOS app's id takes that place. */
  private readonly relyingParty;
  private readonly keys: AppAttestKeyStore;

  constructor(
    private readonly challenges: ChallengeService,
    storage: PasskeyStorage,
    @Inject(APP_ATTEST_SETTINGS) private readonly settings: AppAttestSettings,
  ) {
    this.keys = optionalStore(storage, 'appAttestKeys');
    this.relyingParty = { id: settings.appId, origins: [], topOrigins: [] };
  }

  issueChallenge(): string {
    return this.challenges.issue(
      { purpose: 'app-attest', requireUserVerification: false },
      this.relyingParty,
    );
  }

  async register({ keyId, challenge: value }: KeyAndChallenge, attestation: Buffer): Promise<void> {
    const challenge = this.challenges.open(
      value,
      this.relyingParty,
      ['app-attest'],
      'registration',
    );
    const { publicKey, receipt } = verifyAppAttestation({
      ...this.settings,
      attestation,
      keyId,
      clientDataHash: sha256(value),
    });
    await this.challenges.spend(challenge, 'registration');
    const key = {
      id: keyId.toString('hex'),
      environment: this.settings.environment,
      publicKey: toBase64Url(publicKey),
      counter: 0,
      createdAt: new Date(),
      lastUsedAt: null,
    };
    if (!(await this.keys.insert(key, toBase64Url(receipt))))
      throw new PasskeyError('credential_exists', 'This key is already registered.');
  }

  async verifyAssertion(
    { keyId, challenge: value }: KeyAndChallenge,
    assertion: Buffer,
    clientData: Buffer,
  ): Promise<void> {
    const { environment } = this.settings;
    const challenge = this.challenges.open(value, this.relyingParty, ['app-attest']);
    const key = await this.keys.find(keyId.toString('hex'));
    // An assertion does not name its environment. Without this check, a key from a development build would
    // keep working after the app has switched to production.
    if (key?.environment !== environment)
      throw new PasskeyError('unknown_credential', 'This key is not registered; attest a new one.');

    const publicKey = Buffer.from(key.publicKey, 'base64url');
    const { counter } = verifyAppAssertion({
      ...this.settings,
      assertion,
      clientDataHash: sha256(clientData),
      publicKey,
    });
    await this.challenges.spend(challenge);
    if (!(await this.keys.recordUse(key.id, counter, new Date()))) {
      throw new PasskeyError(
        'counter_regressed',
        "The key's counter did not rise; send attested requests one at a time.",
      );
    }
  }
}

/** Decodes the id of an App Attest key, which is a SHA-256 hash. Returns `undefined` for any other value. */
export function readKeyId(value: unknown): Buffer | undefined {
  const bytes = decodeBase64(value);
  return bytes?.length === 32 ? bytes : undefined;
}
