import { hkdfSync, timingSafeEqual } from 'node:crypto';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { Keyring } from '../crypto/keyring.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { newKeyPair } from '../webauthn/key-pair.js';
import type { CredentialDescriptor } from '../webauthn/options.types.js';
import { toCoseKey } from '../webauthn/public-key.js';
import { toDescriptor } from './challenge-subjects.js';

const ROTATION_WARNING =
  'Rotating the secret changes the made-up ids of unknown emails, which shows who has a passkey. Set decoySecret (PASSKEY_DECOY_SECRET) to the old secret, and keep it there.';

const MARK_BYTES = 8;
const SYNCED = ['hybrid', 'internal'];

/** Id lengths and transports of common authenticators, repeated by how common they are. */
const SHAPES: readonly (readonly [number, string[]])[] = [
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
const COUNTS = [1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4];

/** Made-up passkeys for emails that have none, so that options do not tell who has an account. */
@Injectable()
export class DecoyPasskeyService {
  /** A key whose private half nobody kept: every signature is wrong under it. */
  readonly publicKey = toCoseKey(newKeyPair().publicKey);
  private readonly keyring: Keyring;

  constructor(@Inject(SETTINGS) { secret, decoySecret }: Settings) {
    // Real ids never change, so decoys that change give themselves away. Only `decoySecret` outlasts a
    // rotation. Without it they come from the last secret in the list, and change whenever that does.
    this.keyring = new Keyring(decoySecret ? [decoySecret] : secret.toReversed(), 'decoy');
    if (secret.length > 1 && !decoySecret) new Logger('Passkey').warn(ROTATION_WARNING);
  }

  forEmail(canonicalEmail: string, relyingParty: RelyingParty): CredentialDescriptor[] {
    const seed = this.keyring.mac('seed', relyingParty.id, canonicalEmail);
    const draw = (name: string, length: number) =>
      Buffer.from(hkdfSync('sha256', seed, '', name, length));
    const pick = <T>(choices: readonly T[], name: string) =>
      choices[draw(name, 1).readUInt8() % choices.length] as T;
    return Array.from({ length: pick(COUNTS, 'count') }, (_, index) => {
      const [length, transports] = pick(SHAPES, `shape ${index}`);
      const body = draw(`id ${index}`, length - MARK_BYTES);
      const mark = this.keyring
        .mac('mark', relyingParty.id, body.toString('hex'))
        .subarray(0, MARK_BYTES);
      // Clients need not report transports, so some real passkeys have none.
      const isReported = draw(`transports ${index}`, 1).readUInt8() >= 32;
      return toDescriptor({
        credentialId: Buffer.concat([body, mark]).toString('base64url'),
        transports: isReported ? transports : [],
      });
    });
  }

  /** From the id alone: its last bytes are a MAC of the rest. */
  isDecoy(credentialId: Buffer, relyingParty: RelyingParty): boolean {
    if (credentialId.length <= MARK_BYTES) return false;
    const body = credentialId.subarray(0, -MARK_BYTES).toString('hex');
    const mark = credentialId.subarray(-MARK_BYTES);
    return this.keyring
      .macs('mark', relyingParty.id, body)
      .some((mac) => timingSafeEqual(mac.subarray(0, MARK_BYTES), mark));
  }
}
