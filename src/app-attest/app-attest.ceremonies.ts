import { Inject, Injectable } from '@nestjs/common';
import { ChallengeService } from '../ceremonies/challenge.service.js';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { Database } from '../storage/typeorm/database/database.js';
import { APP_ATTEST_SETTINGS, type AppAttestSettings } from './options.js';
import { AppAttestKeyRow } from './typeorm/key.entity.js';
import { appAttestEntities } from './typeorm/schema.js';
import { sha256, verifyAppAssertion, verifyAppAttestation } from './verify.js';

interface Answer {
  keyId: Buffer;
  challenge: string;
}

/** Registers keys and checks their assertions, each under a one-time challenge of the core's. */
@Injectable()
export class AppAttestCeremonies {
  private readonly relyingParty;

  constructor(
    private readonly challenges: ChallengeService,
    private readonly database: Database,
    @Inject(APP_ATTEST_SETTINGS) private readonly settings: AppAttestSettings,
  ) {
    database.requireEntities(appAttestEntities, 'appAttestEntities');
    this.relyingParty = { id: settings.appId, origins: [], topOrigins: [] };
  }

  challenge(): string {
    return this.challenges.issue(
      { purpose: 'app-attest', requireUserVerification: false },
      this.relyingParty,
    );
  }

  async register({ keyId, challenge: value }: Answer, attestation: Buffer): Promise<void> {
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
    const isNew = await this.database.insert(AppAttestKeyRow, {
      id: keyId.toString('hex'),
      environment: this.settings.environment,
      publicKey: toBase64Url(publicKey),
      receipt: toBase64Url(receipt),
      counter: 0,
      createdAt: new Date(),
      lastUsedAt: null,
    });
    if (!isNew) throw new PasskeyError('credential_exists', 'This key is already registered.');
  }

  async assert(
    { keyId, challenge: value }: Answer,
    assertion: Buffer,
    clientData: Buffer,
  ): Promise<void> {
    const { appId, environment } = this.settings;
    const challenge = this.challenges.open(value, this.relyingParty, ['app-attest']);
    const id = keyId.toString('hex');
    const [key] = await this.database.select(AppAttestKeyRow, 'attested', (query) =>
      query.where('attested.id = :id', { id }),
    );
    // An assertion does not say its environment, so a development key must not outlive a switch.
    if (key?.environment !== environment)
      throw new PasskeyError('unknown_credential', 'This key is not registered; attest a new one.');

    const publicKey = Buffer.from(key.publicKey, 'base64url');
    const { counter } = verifyAppAssertion({
      assertion,
      clientDataHash: sha256(clientData),
      publicKey,
      appId,
    });
    await this.challenges.spend(challenge);
    const use = { counter, lastUsedAt: new Date() };
    const matched = await this.database.update(AppAttestKeyRow, {
      ids: [id],
      changes: use,
      where: (bind) => `counter < ${bind(counter)}`,
    });
    if (matched === 0)
      throw new PasskeyError(
        'counter_regressed',
        "The key's counter did not rise; send attested requests one at a time.",
      );
  }
}
