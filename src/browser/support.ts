import { browserSupportsWebAuthn, getBrowserCapabilities } from '@simplewebauthn/browser';

export interface PasskeySupport {
  /** False in old browsers, and on pages that are neither https nor localhost. */
  webauthn: boolean;
  /** This device can keep a passkey itself. */
  platformAuthenticator: boolean;
  /** Passkeys can be offered in the autofill list. */
  autofill: boolean;
  /** A passkey can be made without a prompt, after a password login. */
  automaticRegistration: boolean;
}

/** What this browser can do. It never rejects. */
export async function passkeySupport(): Promise<PasskeySupport> {
  const webauthn = browserSupportsWebAuthn();
  const can = webauthn ? await getBrowserCapabilities().catch(() => undefined) : undefined;
  // Browsers from before getClientCapabilities answer only these two questions.
  const ask = async (
    known: string | undefined,
    method: 'isUserVerifyingPlatformAuthenticatorAvailable' | 'isConditionalMediationAvailable',
  ) => {
    try {
      return known === 'supported' || (await PublicKeyCredential[method]());
    } catch {
      return false;
    }
  };
  return {
    webauthn,
    platformAuthenticator: await ask(
      can?.userVerifyingPlatformAuthenticator,
      'isUserVerifyingPlatformAuthenticatorAvailable',
    ),
    autofill: await ask(can?.conditionalGet, 'isConditionalMediationAvailable'),
    automaticRegistration: can?.conditionalCreate === 'supported',
  };
}
