// Whether one instance deletes expired rows faster than logins at the top rate add them.
import { runRound } from './compare.js';
import { seedExpiredLogins } from './seed.js';

const EXPIRED_LOGINS = Number(process.env.ROWS ?? 200_000);
const WARM_UP_SECONDS = 10;

/** The server must have been started with `PRUNING`, so that it prunes when it is asked to. */
export async function measurePruning(contender) {
  const { server, database, items } = contender;
  await seedExpiredLogins(database, EXPIRED_LOGINS, items.length);
  await runRound(contender, WARM_UP_SECONDS);
  const before = await runRound(contender, WARM_UP_SECONDS);

  const start = performance.now();
  let seconds;
  const pruned = server
    .call('/prune')
    .finally(() => (seconds = (performance.now() - start) / 1000));
  const rounds = [];
  while (seconds === undefined) rounds.push(await runRound(contender, 2));
  await pruned;

  const mean = (field) => rounds.reduce((sum, round) => sum + round[field], 0) / rounds.length;
  const countExpired = async (table) => {
    const sql = `SELECT COUNT(*) AS n FROM ${table} WHERE expires_at < ${Date.now() - 3_600_000}`;
    return Number((await database.query(sql))[0].n);
  };
  const databaseMs = (round) => round['database CPU'] * round['a second'];
  const databaseMsOfPruning =
    seconds *
    (rounds.reduce((sum, round) => sum + databaseMs(round), 0) / rounds.length -
      before['database CPU'] * mean('a second'));
  return {
    'logins pruned a second': Math.round(EXPIRED_LOGINS / seconds),
    'database CPU for each': Number((databaseMsOfPruning / EXPIRED_LOGINS).toFixed(3)),
    'logins a second before': Math.round(before['a second']),
    meanwhile: Math.round(mean('a second')),
    'rows left': (await countExpired('passkey_nonces')) + (await countExpired('passkey_tokens')),
  };
}
