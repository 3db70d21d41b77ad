import 'reflect-metadata';
import { createPublicKey, hash, sign } from 'node:crypto';
import {
  AuthorizationList,
  id_ce_keyDescription,
  IntegerSet,
  KeyDescription,
} from '@peculiar/asn1-android';
import { AsnConvert, OctetString } from '@peculiar/asn1-schema';
import { ExtendedKeyUsageExtension, SubjectAlternativeNameExtension } from '@peculiar/x509';
import { parseAuthenticatorData } from '@simplewebauthn/server/helpers';
import { certify, extension, signJwt } from './certificates.js';

// Each function here returns an `attest` for `judge`: it makes a really signed statement of one format, whose
// leaf `issuer` has issued. The second parameter changes one thing, before anything is signed. In it, `leaf`
// has options for `certify`, and `fields` replaces fields of the statement.

const hex = (text) => Buffer.from(text, 'hex');
const withLength = (bytes) => Buffer.concat([Buffer.of(bytes.length >> 8, bytes.length), bytes]);
const signedBytes = ({ authData, clientDataHash }) => Buffer.concat([authData, clientDataHash]);

function statementOf(format, fields) {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return { format, statement: new Map(given) };
}

function numbersOf(privateKey) {
  const { x, y, n } = createPublicKey(privateKey).export({ format: 'jwk' });
  return (n ? [n] : [x, y ?? '']).map((number) => Buffer.from(number, 'base64url'));
}

export function aaguidExtension(aaguid) {
  return extension('1.3.6.1.4.1.45724.1.1.4', hex(`0410${aaguid.replaceAll('-', '')}`));
}

export function packedBy(issuer, { leaf: options, fields, hashName = 'sha256' } = {}) {
  return async (signed) => {
    const leaf = await certify(issuer, options);
    const sig = sign(hashName, signedBytes(signed), leaf.privateKey);
    return statementOf('packed', { alg: -7, sig, x5c: leaf.chain, ...fields });
  };
}

export function fidoU2f(issuer, { leaf: options, fields } = {}) {
  return async ({ authData, clientDataHash, privateKey }) => {
    const leaf = await certify(issuer, options);
    const { rpIdHash, credentialID } = parseAuthenticatorData(new Uint8Array(authData));
    const parts = [
      hex('00'),
      rpIdHash,
      clientDataHash,
      credentialID,
      hex('04'),
      ...numbersOf(privateKey),
    ];
    const sig = sign('sha256', Buffer.concat(parts), leaf.privateKey);
    return statementOf('fido-u2f', { sig, x5c: [leaf.der], ...fields });
  };
}

export function apple(issuer, { leaf: options, fields, nonce } = {}) {
  return async (signed) => {
    const value = hex(`3024a1220420${nonce ?? hash('sha256', signedBytes(signed))}`);
    const leaf = await certify(issuer, {
      privateKey: signed.privateKey,
      extensions: [extension('1.2.840.113635.100.8.2', value)],
      ...options,
    });
    return statementOf('apple', { x5c: leaf.chain, ...fields });
  };
}

/** `hardware` and `software` are the two lists of the key's properties. `root` ends the chain. */
export function androidKey(issuer, changes = {}) {
  const { hardware = { origin: 0, purpose: [2] }, software = {}, root, challenge } = changes;
  const { leaf: options, fields, rewrite = (der) => der } = changes;
  const listOf = ({ purpose, ...others }) =>
    new AuthorizationList({ ...others, purpose: purpose && new IntegerSet(purpose) });
  return async (signed) => {
    const description = new KeyDescription({
      attestationChallenge: new OctetString(new Uint8Array(challenge ?? signed.clientDataHash)),
      teeEnforced: listOf(hardware),
      softwareEnforced: listOf(software),
    });
    const der = rewrite(Buffer.from(AsnConvert.serialize(description)));
    const leaf = await certify(issuer, {
      privateKey: signed.privateKey,
      ...options,
      extensions: [
        ...(der ? [extension(id_ce_keyDescription, der)] : []),
        ...(options?.extensions ?? []),
      ],
    });
    const sig = sign('sha256', signedBytes(signed), leaf.privateKey);
    const x5c = root ? [...leaf.chain, root.der] : leaf.chain;
    return statementOf('android-key', { alg: -7, sig, x5c, ...fields });
  };
}

export function safetyNet(issuer, { leaf: options, fields, claims, rewrite = (jwt) => jwt } = {}) {
  return async (signed) => {
    const nonce = hash('sha256', signedBytes(signed), 'base64');
    const leaf = await certify(issuer, { name: 'CN=attest.android.com', ...options });
    const payload = { nonce, ctsProfileMatch: true, timestampMs: Date.now(), ...claims };
    const response = Buffer.from(rewrite(signJwt(leaf, payload, 'der')));
    return statementOf('android-safetynet', { ver: '1', response, ...fields });
  };
}

/** The extensions of a TPM's leaf. The default manufacturer is Infineon. */
export function tpmExtensions({
  name = '2.23.133.2.1=id:49465800, 2.23.133.2.2=Test chip, 2.23.133.2.3=id:00010000',
  usages = ['2.23.133.8.3'],
} = {}) {
  return [
    new SubjectAlternativeNameExtension([{ type: 'dn', value: name }], true),
    new ExtendedKeyUsageExtension(usages),
  ];
}

/** The settings are fields of a `TPMT_PUBLIC`, in hex. */
function publicAreaOf(privateKey, settings) {
  const isRsa = privateKey.asymmetricKeyType === 'rsa';
  const { type = isRsa ? '0001' : '0023', nameAlg = '000b', scheme = '0010' } = settings;
  const { attributes = '00060472', exponent = '00000000', curve = '0003' } = settings;
  const parameters = isRsa ? `0800${exponent}` : `${curve}0010`;
  return Buffer.concat([
    hex(`${type}${nameAlg}${attributes}00000010${scheme}${parameters}`),
    ...numbersOf(privateKey).map(withLength),
  ]);
}

/** `key` is the key that the TPM describes. `info` has fields of `certInfo`, and `area` of `pubArea`. */
export function tpm(issuer, { leaf: options, fields, key, area = {}, info = {} } = {}) {
  return async (signed) => {
    const leaf = await certify(issuer, { name: '', extensions: tpmExtensions(), ...options });
    const pubArea = publicAreaOf(key ?? signed.privateKey, area);
    const {
      magic = 'ff544347',
      type = '8017',
      extraData = hash('sha256', signedBytes(signed)),
      name = (area.nameAlg ?? '000b') + hash(area.nameHash ?? 'sha256', pubArea),
      length,
    } = info;
    const certInfo = Buffer.concat([
      hex(`${magic}${type}0000`),
      withLength(hex(extraData)),
      Buffer.alloc(25),
      withLength(hex(name)),
      hex('0000'),
    ]).subarray(0, length);
    const sig = sign('sha256', certInfo, leaf.privateKey);
    return statementOf('tpm', {
      ver: '2.0',
      alg: -7,
      sig,
      x5c: leaf.chain,
      pubArea,
      certInfo,
      ...fields,
    });
  };
}
