import { Column, Entity, Index, PrimaryGeneratedColumn, type ObjectLiteral } from 'typeorm';
import { providerOf } from '../../../webauthn/aaguid.js';
import type { Attestation } from '../../../webauthn/webauthn.types.js';
import { bigintColumn, jsonColumn, textColumn, timeColumn } from './columns.js';

/** A user's passkey. Read it like any entity; change it through the module. */
@Entity('passkey_credentials')
@Index(['userId', 'ordinal'], { unique: true })
export class Passkey {
  @PrimaryGeneratedColumn({ name: 'id', type: 'int' })
  id!: number;

  /** Of the same type as the user entity's key; a string with a user provider. */
  @Column(textColumn('user_id', { type: 'varchar', length: 255 }))
  userId!: string | number;

  /**
   * Rises with each of a user's passkeys. Being unique, it lets parallel registrations take turns.
   * @internal
   */
  @Column({ name: 'ordinal', type: 'int' })
  ordinal!: number;

  @Column({ name: 'rp_id', type: 'varchar', length: 253 })
  rpId!: string;

  /** As base64url. */
  @Column({ name: 'credential_id', type: 'text' })
  credentialId!: string;

  /**
   * Of the relying party and credential id: it fits an index, and compares as bytes.
   * @internal
   */
  @Index({ unique: true })
  @Column({ name: 'credential_hash', type: 'varchar', length: 64 })
  credentialHash!: string;

  /**
   * Not loaded by default, so that a serialised user gives no key away.
   * @internal
   */
  @Column({ name: 'public_key', type: 'text', select: false })
  publicKey?: string;

  /** The COSE algorithm, such as -7 for ES256. */
  @Column({ name: 'algorithm', type: 'int' })
  algorithm!: number;

  /** As base64url. */
  @Column({ name: 'user_handle', type: 'varchar', length: 86 })
  userHandle!: string;

  /** The highest signature counter since the passkey was added or last enabled. */
  @Column(bigintColumn('counter'))
  counter!: number;

  /**
   * Of the challenge that last moved the counter, so that its request can tell that it was the one.
   * @internal
   */
  @Column({ name: 'last_nonce', type: 'varchar', length: 32, select: false })
  lastNonce?: string;

  @Column(textColumn('label'))
  label!: string;

  @Column({ name: 'enabled', type: 'boolean' })
  enabled!: boolean;

  /**
   * Copied into each token and proof. Replacing it ends them all, wherever they are kept.
   * @internal
   */
  @Column({ name: 'stamp', type: 'varchar', length: 32 })
  stamp!: string;

  @Column(jsonColumn('transports'))
  transports!: string[];

  /** The authenticator's model. Only a claim, unless the attestation is trusted. */
  @Column({ name: 'aaguid', type: 'varchar', length: 36 })
  aaguid!: string;

  /** Whether the passkey can be synced to other devices, as it said at its latest use. */
  @Column({ name: 'backup_eligible', type: 'boolean' })
  backupEligible!: boolean;

  /** Whether the passkey is synced, as it said at its latest use. */
  @Column({ name: 'backed_up', type: 'boolean' })
  backedUp!: boolean;

  /** Whether this passkey's user verification counts. */
  @Column({ name: 'uv_initialized', type: 'boolean' })
  uvInitialized!: boolean;

  @Column(jsonColumn('attestation'))
  attestation!: Attestation;

  /** What the browser reported at registration, where an extension asked. Nothing signs it. */
  @Column(jsonColumn('capabilities'))
  capabilities!: {
    discoverable?: boolean;
    prf?: boolean;
    /**
     * Unset while it equals `backupEligible`. Null for an imported passkey whose flag is not yet known.
     * @internal
     */
    backupEligibleAtRegistration?: boolean | null;
  };

  /** The app's own, set at registration. */
  @Column(jsonColumn('metadata'))
  metadata!: ObjectLiteral;

  @Column(timeColumn('created_at'))
  createdAt!: Date;

  @Column(timeColumn('last_used_at'))
  lastUsedAt!: Date | null;

  /** The owner, where `@HasPasskeys()` made the relation and a query asked for it. */
  user?: object | null;

  /** Who keeps the passkey, such as "1Password", if the AAGUID is a known one. */
  get provider(): string | null {
    return providerOf(this.aaguid);
  }
}
