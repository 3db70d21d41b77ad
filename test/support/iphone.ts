import { createHash, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { Constructed, OctetString, Sequence } from 'asn1js';
import { newKeyPair } from '../../src/core/webauthn/key-pair.js';
import { certify, extension } from './certificates.js';

export const APP_ID = 'ABCDE12345.com.acme.app';
const sha256 = (...parts) =>
  createHash('sha256')
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();
const mapOf = (object) => new Map(Object.entries(object));
const encode = (object) => Buffer.from(isoCBOR.encode(mapOf(object))).toString('base64');

function header(appId, counter, flags) {
  const data = Buffer.concat([sha256(appId), Buffer.of(flags, 0, 0, 0, 0)]);
  data.writeUInt32BE(counter, 33);
  return data;
}

function coseKeyOf(publicKey) {
  const { x, y } = publicKey.export({ format: 'jwk' });
  return isoCBOR.encode(
    new Map([
      [1, 2],
      [3, -7],
      [-1, 1],
      [-2, Buffer.from(x, 'base64url')],
      [-3, Buffer.from(y, 'base64url')],
    ]),
  );
}

/** The extensions with which iOS 27 ends its authenticator data. A Mac leaves the version out. */
export function build(category, version?) {
  const categoryBytes = Buffer.alloc(4);
  categoryBytes.writeUInt32LE(category);
  return isoCBOR.encode(
    mapOf({
      ...(version !== undefined && { apple_bundle_version_01: version }),
      apple_validation_category_01: categoryBytes,
    }),
  );
}

/** The `aclBlob` of a Mac with System Integrity Protection and Full Security, and that of iOS 27. */
export const ACL_BLOBS = {
  mac: 'MEAMAjExMDowCQwCb2uhAwEB/zAJDAJvYaEDAQH/MAsMBG9kZWyhAwEB/zAVDARvc2duoAYMBHJzZWMwBaYDAgEB',
  iphone:
    'MEMMAjExMD0wCgwDb2tkoQMBAf8wCQwCb2GhAwEB/zALDARvc2duoQMBAf8wCwwEb2RlbKEDAQH/MAoMA29ja6EDAQH/',
};

/** A certificate extension as Apple writes them: a sequence of octet strings, each under a numbered tag. */
function appleExtension(oid, fields) {
  const value = Object.entries(fields).map(
    ([tag, bytes]) =>
      new Constructed({
        idBlock: { tagClass: 3, tagNumber: Number(tag) },
        value: [new OctetString({ valueHex: Buffer.from(bytes) })],
      }),
  );
  return extension(`1.2.840.113635.100.8.${oid}`, new Sequence({ value }).toBER());
}

/** App Attest as iOS does it, with a real key, under an authority that the test made. */
export class IPhone {
  counter = 0;
  keys = newKeyPair();
  id = sha256(this.keys.publicKey.export({ type: 'spki', format: 'der' }).subarray(-65));
  keyId = this.id.toString('base64');

  constructor(public authority) {}

  /** The body for `/keys`. */
  async attest(
    challenge,
    {
      appId = APP_ID,
      aaguid = 'appattest',
      counter = 0,
      id = this.id,
      fmt = 'apple-appattest',
      receipt = Buffer.from('receipt'),
      build = undefined,
      flags = build ? 0xc0 : 0x40,
      system = undefined,
      aclBlob = undefined,
      ...certificate
    } = {},
  ) {
    const authData = Buffer.concat([
      header(appId, counter, flags),
      Buffer.from(aaguid.padEnd(16, '\0')),
      Buffer.of(0, 32),
      id,
      coseKeyOf(this.keys.publicKey),
      build ?? Buffer.alloc(0),
    ]);
    const leaf = await certify(this.authority, {
      privateKey: this.keys.privateKey,
      extensions: [
        appleExtension(2, { 1: sha256(authData, sha256(challenge)) }),
        system && appleExtension(7, { 1026: system, 1400: '27.0' }),
        aclBlob && appleExtension(6, { 3: Buffer.from(aclBlob, 'base64') }),
      ].filter(Boolean),
      ...certificate,
    });
    return {
      key_id: this.keyId,
      challenge,
      attestation: encode({ fmt, attStmt: mapOf({ x5c: leaf.chain, receipt }), authData }),
    };
  }

  /** The headers for a guarded request. */
  sign(
    challenge,
    method,
    path,
    body = '',
    {
      appId = APP_ID,
      counter = ++this.counter,
      build = undefined,
      flags = build ? 0xc0 : 0x40,
    } = {},
  ) {
    const authenticatorData = Buffer.concat([
      header(appId, counter, flags),
      build ?? Buffer.alloc(0),
    ]);
    const nonce = sha256(
      authenticatorData,
      sha256(`app-attest-v1\n${challenge}\n${method}\n${path}\n${body}`),
    );
    return {
      'x-app-attest-key': this.keyId,
      'x-app-attest-challenge': challenge,
      'x-app-attest-assertion': encode({
        signature: sign('sha256', nonce, this.keys.privateKey),
        authenticatorData,
      }),
    };
  }
}
