import type { Connection } from './connection.js';
import { PasskeyClientError, isAnswerForUser } from './errors.js';

/** Every tab forgets the user before the server answers, because the user may walk away without waiting. */
export async function logOut(server: Connection, keepDevice: boolean | undefined): Promise<void> {
  const { session } = server;
  session.stopCalls();
  const held = await session.read();
  const identity = session.unended ?? held;
  // The request starts first, because a listener may leave the page or empty what the option `headers` reads.
  const answer = server.call('POST /logout', { keep_device: keepDevice }, identity);
  const removal = session.end(true);
  const { login } = session;
  try {
    await isAnswerForUser(await answer);
  } catch (error) {
    if (login === session.login && !session.token) session.unended = identity;
    throw error;
  } finally {
    await removal;
  }
  // The server cannot end a token from the app's own login, which would sign the user in at the next start.
  if (!(await removal))
    throw new PasskeyClientError(
      'storage_failed',
      'The token could not be removed from tokenStorage.',
    );
}
