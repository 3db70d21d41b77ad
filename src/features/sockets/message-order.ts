import { setImmediate } from 'node:timers/promises';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { ConcurrencyLimit } from '../../core/waiting/concurrency-limit.js';

/** Newer adapters of Nest hold a socket's messages back at this number themselves. Older ones pass all on. */
const MAX_WAITING_MESSAGES = 1000;
const CHECKS_AT_ONCE = 4;

/** The messages of one socket that have reached the guard, and have not left it. */
interface Line {
  length: number;
  /** Resolves when the latest message has passed the guard or has been refused. */
  latest?: Promise<unknown>;
  /** A burst on one socket must leave the database's connections to others. */
  checks: ConcurrencyLimit;
}

const lines = new WeakMap<object, Line>();
/** A message waits only once, although it may meet the guard several times. */
const messagesInLine = new WeakSet<object>();

/**
 * Holds the result of a check back until the socket's earlier messages have had theirs. Checks
 * take different times, so the handlers would otherwise get the messages in another order than they were sent.
 */
export function waitInLine<T>(
  client: object,
  message: object,
  startCheck: () => T | Promise<T>,
): T | Promise<T> {
  const line = lines.get(client) ?? { length: 0, checks: new ConcurrencyLimit(CHECKS_AT_ONCE) };
  lines.set(client, line);
  if (messagesInLine.has(message)) return startCheck();
  if (line.length >= MAX_WAITING_MESSAGES)
    throw new PasskeyError('rate_limited', 'Too many messages are waiting on this socket.');
  messagesInLine.add(message);

  line.length += 1;
  const check = line.checks.run(async () => startCheck());
  const isDone = Promise.allSettled([line.latest, check]).then(() => (line.length -= 1));
  // The pause lets this message reach its handler before the next one goes on.
  line.latest = isDone.then(() => setImmediate());
  return isDone.then(() => check);
}
