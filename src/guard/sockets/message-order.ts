import { setImmediate } from 'node:timers/promises';
import type { ExecutionContext } from '@nestjs/common';
import { withHandshakeIfSocket } from './handshake-context.js';

/** For each socket, a promise that resolves when its latest message has passed the guard or has been refused. */
const latestChecks = new WeakMap<object, Promise<unknown>>();
/** A message waits only once, although it may meet the guard several times. */
const messagesInLine = new WeakSet<ExecutionContext>();

/**
 * In a gateway, holds the result of a check back until the socket's earlier messages have had theirs. Checks
 * take different times, so the handlers would otherwise get the messages in another order than they were sent.
 */
export function inOrderOfMessages<T>(
  context: ExecutionContext,
  startCheck: () => T | Promise<T>,
): T | Promise<T> {
  if (context.getType() !== 'ws') return startCheck();
  const message = withHandshakeIfSocket(context);
  if (messagesInLine.has(message)) return startCheck();
  messagesInLine.add(message);

  const client = context.switchToWs().getClient<object>();
  const check = startCheck();
  const isDone = Promise.allSettled([latestChecks.get(client), check]);
  // The pause lets this message reach its handler before the next one goes on.
  latestChecks.set(
    client,
    isDone.then(() => setImmediate()),
  );
  return isDone.then(() => check);
}
