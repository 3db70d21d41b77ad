/**
 * An error in the app's set-up, such as a wrong option or a missing table. No client can cause one, so it is
 * not a `PasskeyError`: it stops start-up, or Nest logs it and answers with a 500.
 */
export function setupError(message: string): Error {
  return new Error(`nestjs-passkey: ${message}`);
}
