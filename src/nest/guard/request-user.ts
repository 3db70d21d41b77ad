import type { ExecutionContext } from '@nestjs/common';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { exchangeOf } from './execution-context.js';

interface RequestState {
  /** The realm that has last looked at the request. */
  realm: string | undefined;
  /** What the app had put in `request.user` before any realm looked. */
  userFromApp: unknown;
}

/** All realms share this, because several may look at one request. */
const states = new WeakMap<PasskeyRequest, RequestState>();

/**
 * Makes sure that `request.user` holds nobody whom this realm could mistake for one of its own users. User 7 is
 * not admin 7. The default realm sees only what the app had put there. A named realm sees nobody, and so do its
 * `authGuards`, which could otherwise pass on an earlier guard's user.
 */
export function prepareRequestUser(request: PasskeyRequest, realm: string | undefined): void {
  const earlier = states.get(request);
  if (earlier && earlier.realm === realm) return;
  const userFromApp = earlier ? earlier.userFromApp : request.user;
  states.set(request, { realm, userFromApp });
  if (!earlier && !realm) return;
  replaceRequestUser(request, realm ? undefined : userFromApp);
}

/** An assignment would not do, because an earlier check may have locked the property. */
export function replaceRequestUser(request: PasskeyRequest, value: unknown): void {
  Object.defineProperty(request, 'user', {
    value,
    enumerable: true,
    configurable: true,
    writable: true,
  });
}

/**
 * The resolvers of one GraphQL operation share a request, and their guards run at the same time. One realm
 * could read `request.user` just after another has written it. So there a named realm works on a copy.
 */
export function usesCopyOfRequest(context: ExecutionContext, realm: string | undefined): boolean {
  return !!realm && context.getType<string>() === 'graphql';
}

/** A GraphQL context that is like this one, but whose request has a `user` of its own. */
export function withCopyOfRequest(context: ExecutionContext): ExecutionContext {
  const req = copyWithoutUser(exchangeOf(context).request);
  const args = context
    .getArgs<object[]>()
    .with(2, inheritFrom(context.getArgByIndex<object>(2), { req }));
  return inheritFrom(context, {
    getArgs: () => args,
    getArgByIndex: (index: number) => args[index],
  });
}

export function copyWithoutUser(request: PasskeyRequest): PasskeyRequest {
  return inheritFrom(request, { user: undefined });
}

function inheritFrom<T extends object>(original: T, own: object): T {
  return Object.create(original, Object.getOwnPropertyDescriptors(own)) as T;
}

/**
 * The users whom the guard has let in, by realm, for `@PasskeyUser()`. They are kept apart from `request.user`, where the
 * app's own guard may put something else, such as a JWT's claims.
 */
const passkeyUsers = new WeakMap<PasskeyRequest, Map<string | undefined, object>>();

export function keepPasskeyUser(
  request: PasskeyRequest,
  realm: string | undefined,
  user: object,
): void {
  passkeyUsers.set(
    request,
    (passkeyUsers.get(request) ?? new Map<string | undefined, object>()).set(realm, user),
  );
}

export function passkeyUsersOf(
  request: PasskeyRequest,
): ReadonlyMap<string | undefined, object> | undefined {
  return passkeyUsers.get(request);
}
