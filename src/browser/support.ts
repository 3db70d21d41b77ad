import { browserSupportsWebAuthn, getBrowserCapabilities } from '@simplewebauthn/browser';

/** The passkey features that this browser supports. */
export interface PasskeySupport {
  /**
   * Whether passkeys work at all. It is false in old browsers, and on pages that are neither https nor
   * localhost.
   */
  webauthn: boolean;
  /** Whether this device can keep a passkey itself, without a security key or a phone. */
  platformAuthenticator: boolean;
  /** Whether the browser can offer passkeys in its autofill list, which `loginWithAutofill` needs. */
  autofill: boolean;
  /** Whether the browser can create a passkey without a prompt, which `registerAutomatically` needs. */
  automaticRegistration: boolean;
}

/**
 * Finds out which passkey features this browser supports. The promise never rejects.
 *
 * @example
 * ```ts
 * const { webauthn } = await passkeySupport();
 * signInButton.hidden = !webauthn;
 * ```
 */
export async function passkeySupport(): Promise<PasskeySupport> {
  const webauthn = browserSupportsWebAuthn();
  const capabilities = webauthn ? await getBrowserCapabilities().catch(() => undefined) : undefined;
  // Older browsers have no `getClientCapabilities`. They report two of the features through separate methods.
  const isSupported = async (
    capability: string | undefined,
    method: 'isUserVerifyingPlatformAuthenticatorAvailable' | 'isConditionalMediationAvailable',
  ) => {
    try {
      return capability === 'supported' || (await PublicKeyCredential[method]());
    } catch {
      return false;
    }
  };
  return {
    webauthn,
    platformAuthenticator: await isSupported(
      capabilities?.userVerifyingPlatformAuthenticator,
      'isUserVerifyingPlatformAuthenticatorAvailable',
    ),
    autofill: await isSupported(capabilities?.conditionalGet, 'isConditionalMediationAvailable'),
    automaticRegistration: capabilities?.conditionalCreate === 'supported',
  };
}
