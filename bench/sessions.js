// How long the routes for sessions take for one user who has very many.
import { digest } from '../dist/esm/core/crypto/digest.js';
import { toSessionId } from '../dist/esm/storage/session-search.js';
import { logIn } from './load.js';
import { seedSessions } from './seed.js';

const SESSIONS = Number(process.env.ROWS ?? 100_000);

/** The server must have been started with `SESSIONS`. Each time is in milliseconds. */
export async function measureSessions({ server, database, items }) {
  await seedSessions(database, SESSIONS);
  const headers = { authorization: `Bearer ${await logIn(server, items[0])}` };
  const time = async (method, path) => {
    const start = performance.now();
    const response = await fetch(`${server.url}/api/passkeys/${path}`, { method, headers });
    const text = await response.text();
    if (!response.ok) throw new Error(`${path}: ${text}`);
    return Math.round(performance.now() - start);
  };
  return {
    list: await time('GET', 'sessions'),
    'end the oldest': await time(
      'DELETE',
      `sessions/${toSessionId(digest(`session ${SESSIONS}`))}`,
    ),
    'end all others': await time('DELETE', 'sessions'),
  };
}
