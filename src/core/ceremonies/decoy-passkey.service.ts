import { hkdfSync, timingSafeEqual } from 'node:crypto';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { Keyring } from '../crypto/keyring.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { newKeyPair } from '../webauthn/key-pair.js';
import type { CredentialDescriptor } from '../webauthn/options.types.js';
import { toCoseKey } from '../webauthn/public-key.js';
import { toDescriptor } from './option-fields.js';

const ROTATION_WARNING =
  'Rotating the secret changes the made-up ids of unknown emails, which shows who has a passkey. Set decoySecret (PASSKEY_DECOY_SECRET) to the old secret, and keep it there.';

/**
 * The id of a decoy ends in this many bytes of a MAC of the rest. That is how the module recognises a decoy.
 */
const MAC_BYTES = 8;

const SYNCED = ['hybrid', 'internal'];

/**
 * What real passkeys look like. The email and the secret decide which entry a decoy gets. Common ones are
 * listed more often.
 */
const REAL_SHAPES: readonly (readonly [idLength: number, transports: string[]])[] = [
  [16, SYNCED],
  [16, SYNCED],
  [16, SYNCED],
  [16, SYNCED],
  [20, SYNCED],
  [20, SYNCED],
  [20, SYNCED],
  [32, SYNCED],
  [32, ['internal']],
  [32, ['internal']],
  [16, ['internal']],
  [32, ['usb']],
  [48, ['nfc', 'usb']],
  [64, ['nfc', 'usb']],
  [64, ['usb']],
  [96, ['usb']],
];

/** How many decoys an email gets. The email and the secret decide which entry is used. */
const PASSKEY_COUNTS = [1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4];

/**
 * Makes up passkeys for an email that has none, so that the options for a login do not reveal who has an
 * account. An email always gets the same decoys, because they are derived from it and the app's secret.
 * Nothing is stored.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-username-enumeration
 */
@Injectable()
export class DecoyPasskeyService {
  /** The public key of every decoy. Its private key is thrown away, so no signature can ever match it. */
  readonly publicKey = toCoseKey(newKeyPair().publicKey);
  private readonly keyring: Keyring;

  constructor(@Inject(SETTINGS) { secret, decoySecret }: Settings) {
    // Real ids never change, so the ids of decoys must not change either. With `decoySecret` they never do.
    // Without it, they change whenever the last entry of `secret` changes.
    this.keyring = new Keyring(decoySecret ? [decoySecret] : secret.toReversed(), 'decoy');
    if (secret.length > 1 && !decoySecret) new Logger('Passkey').warn(ROTATION_WARNING);
  }

  forEmail(canonicalEmail: string, relyingParty: RelyingParty): CredentialDescriptor[] {
    const seed = this.keyring.mac('seed', relyingParty.id, canonicalEmail);
    const derive = (label: string, length: number) =>
      Buffer.from(hkdfSync('sha256', seed, '', label, length));
    const pick = <T>(choices: readonly T[], label: string) =>
      choices[derive(label, 1).readUInt8() % choices.length] as T;

    return Array.from({ length: pick(PASSKEY_COUNTS, 'count') }, (_, index) => {
      const [idLength, transports] = pick(REAL_SHAPES, `shape ${index}`);
      const body = derive(`id ${index}`, idLength - MAC_BYTES);
      const mac = this.keyring
        .mac('mark', relyingParty.id, body.toString('hex'))
        .subarray(0, MAC_BYTES);
      // Some real passkeys have no transports, because a client need not report them. So one decoy in eight
      // has none.
      const hasTransports = derive(`transports ${index}`, 1).readUInt8() >= 32;
      return toDescriptor({
        credentialId: Buffer.concat([body, mac]).toString('base64url'),
        transports: hasTransports ? transports : [],
      });
    });
  }

  isDecoy(credentialId: Buffer, relyingParty: RelyingParty): boolean {
    if (credentialId.length <= MAC_BYTES) return false;
    const body = credentialId.subarray(0, -MAC_BYTES).toString('hex');
    const givenMac = credentialId.subarray(-MAC_BYTES);
    return this.keyring
      .macs('mark', relyingParty.id, body)
      .some((mac) => timingSafeEqual(mac.subarray(0, MAC_BYTES), givenMac));
  }
}
