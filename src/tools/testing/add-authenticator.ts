import type { TestPasskey } from './test-passkey.js';

/** The part of Playwright's `Page` that `addAuthenticator` uses. */
interface ChromiumPage {
  context(): {
    newCDPSession(
      page: never,
    ): Promise<{ send(method: never, parameters?: never): Promise<unknown> }>;
  };
}

/** With this count, Chromium keeps no signature counter for the passkey. */
const NO_COUNTER = -1;

/**
 * Gives a Playwright page in Chromium a virtual authenticator, which holds these passkeys and can create more.
 * It answers every prompt at once, with a PIN. A login page that offers passkeys in its autofill list therefore
 * signs in as soon as it has loaded.
 *
 * @example
 * ```ts
 * await addAuthenticator(page, admin);
 * await page.goto('/admin');
 * ```
 */
export async function addAuthenticator(
  page: ChromiumPage,
  ...passkeys: TestPasskey[]
): Promise<void> {
  const devtools = await page.context().newCDPSession(page as never);
  const send = (command: string, parameters?: object) =>
    devtools.send(`WebAuthn.${command}` as never, parameters as never);
  await send('enable');
  const { authenticatorId } = (await send('addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      ctap2Version: 'ctap2_1',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  })) as { authenticatorId: string };
  for (const { credential } of passkeys) {
    await send('addCredential', {
      authenticatorId,
      credential: {
        credentialId: credential.id.toString('base64'),
        rpId: credential.rpId,
        userHandle: credential.userHandle.toString('base64'),
        privateKey: credential.privateKey
          .export({ type: 'pkcs8', format: 'der' })
          .toString('base64'),
        isResidentCredential: true,
        signCount: NO_COUNTER,
      },
    });
  }
}
