/**
 * A fault on the server's side, such as a wrong option, a missing table or a database timeout. It is not the
 * client's fault, so it is not a `PasskeyError`. It stops start-up, or Nest logs it and answers with a 500.
 */
export function setupError(message: string): Error {
  return new Error(`nestjs-passkey: ${message}`);
}
