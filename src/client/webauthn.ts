// The calls of the browser's WebAuthn API, with JSON in and out. SimpleWebAuthn's functions for this take no
// abort signal, and cannot ask for immediate mediation. The browser's own `toJSON` is of no use either: Safari 16
// lacks it, and it throws for the credential of a password manager's browser extension.
import {
  base64URLStringToBuffer as toBytes,
  bufferToBase64URLString as toText,
  type PublicKeyCredentialCreationOptionsJSON as CreationOptions,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from '@simplewebauthn/browser';
import type { CredentialJson } from './client-options.js';

export type { CreationOptions, RequestOptions };

export interface BrowserChoices {
  /**
   * WebAuthn's word for how the browser involves the user. With `conditional` it opens no prompt: it offers
   * passkeys in the autofill list, or lets the password manager create one in the background. With
   * `immediate` it opens a prompt only if it has a passkey at hand.
   */
  mediation?: 'conditional' | 'immediate';
  signal?: AbortSignal;
}

const withIdAsBytes = <Item extends { id: string }>(item: Item) => ({
  ...item,
  id: toBytes(item.id),
});

export async function createInBrowser(
  options: CreationOptions,
  { mediation, signal }: BrowserChoices,
): Promise<CredentialJson | null> {
  const publicKey = {
    ...options,
    challenge: toBytes(options.challenge),
    user: withIdAsBytes(options.user),
    excludeCredentials: options.excludeCredentials?.map(withIdAsBytes),
  };
  const request = { publicKey, signal, ...(mediation && { mediation }) };
  const credential = await navigator.credentials.create(request as CredentialCreationOptions);
  return toJson(credential, (response: AuthenticatorAttestationResponse) => ({
    attestationObject: toText(response.attestationObject),
    transports: ifImplemented(() => response.getTransports()),
    publicKeyAlgorithm: ifImplemented(() => response.getPublicKeyAlgorithm()),
    publicKey: ifImplemented(() => toTextIfAny(response.getPublicKey())),
    authenticatorData: ifImplemented(() => toText(response.getAuthenticatorData())),
  }));
}

export async function getInBrowser(
  options: RequestOptions,
  { mediation, signal }: BrowserChoices,
): Promise<CredentialJson | null> {
  const { allowCredentials: allowed } = options;
  const publicKey = {
    ...options,
    challenge: toBytes(options.challenge),
    allowCredentials: allowed?.length ? allowed.map(withIdAsBytes) : undefined,
  };
  // Immediate mediation forbids a signal, with which a page could find out unseen who has a passkey.
  // See https://github.com/w3c/webauthn/blob/main/explainers/immediate-mediation.md
  const request =
    mediation === 'immediate'
      ? { publicKey, uiMode: mediation }
      : { publicKey, signal, ...(mediation && { mediation }) };
  const credential = await navigator.credentials.get(request as CredentialRequestOptions);
  return toJson(credential, (response: AuthenticatorAssertionResponse) => ({
    authenticatorData: toText(response.authenticatorData),
    signature: toText(response.signature),
    userHandle: toTextIfAny(response.userHandle),
  }));
}

/** An extension may resolve with nothing, as KeePassXC does when the user cancels. */
function toJson(
  credential: Credential | null | undefined,
  readResponse: (response: never) => object,
): CredentialJson | null {
  if (!credential) return null;
  const given = credential as PublicKeyCredential;
  return {
    id: given.id,
    rawId: toText(given.rawId),
    type: given.type,
    authenticatorAttachment: given.authenticatorAttachment ?? undefined,
    clientExtensionResults: ifImplemented(() => given.getClientExtensionResults()),
    response: {
      clientDataJSON: toText(given.response.clientDataJSON),
      ...readResponse(given.response as never),
    },
  };
}

function toTextIfAny(bytes: ArrayBuffer | null): string | undefined {
  return bytes?.byteLength ? toText(bytes) : undefined;
}

/** An extension's credential may lack a method, or inherit the browser's, which throws for it. */
function ifImplemented<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
