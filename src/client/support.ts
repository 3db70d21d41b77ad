import { browserSupportsWebAuthn } from '@simplewebauthn/browser';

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
  /** Whether the browser can skip its prompt if it has no passkey at hand, which `loginImmediately` needs. */
  immediateLogin: boolean;
}

/** Resolves to `undefined` if the browser lacks the method. */
async function ask<Answer>(question: () => Promise<Answer>): Promise<Answer | undefined> {
  try {
    return await question();
  } catch {
    return undefined;
  }
}

/** SimpleWebAuthn's function for this leaves out the newer capabilities. Older browsers report none. */
async function readCapabilities(): Promise<Partial<Record<string, boolean>>> {
  return (await ask(() => PublicKeyCredential.getClientCapabilities())) ?? {};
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
  const capabilities = await readCapabilities();
  return {
    webauthn: browserSupportsWebAuthn(),
    platformAuthenticator:
      capabilities.userVerifyingPlatformAuthenticator === true ||
      !!(await ask(() => PublicKeyCredential.isUserVerifyingPlatformAuthenticatorAvailable())),
    // An extension such as KeePassXC turns autofill off through this method, and leaves the capabilities alone.
    autofill:
      (await ask(() => PublicKeyCredential.isConditionalMediationAvailable())) ??
      capabilities.conditionalGet === true,
    automaticRegistration: capabilities.conditionalCreate === true,
    immediateLogin: capabilities.immediateGet === true,
  };
}

/**
 * Finds out whether this browser knows a WebAuthn extension, by the name of its input, such as `largeBlob`.
 * It resolves to `undefined` if the browser does not say. The authenticator may still lack the extension,
 * which only a result shows.
 */
export async function supportsExtension(name: string): Promise<boolean | undefined> {
  return (await readCapabilities())[`extension:${name}`];
}
