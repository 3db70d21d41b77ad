import { ApolloLink } from '@apollo/client';
import type { PasskeyClient } from 'nestjs-passkey-client';
import { concatMap, defer, of, switchMap } from 'rxjs';

/** For Apollo Client 4. Put it just before the `HttpLink`. */
export function stepUpLink(passkeys: PasskeyClient): ApolloLink {
  return new ApolloLink((operation, forward) => {
    const send = (added: Record<string, string>) => {
      operation.setContext(({ headers }: { headers?: object }) => ({
        headers: { ...headers, ...added },
      }));
      return forward(operation);
    };
    return defer(() => passkeys.headers()).pipe(
      switchMap(send),
      concatMap((result) =>
        defer(() => passkeys.answer(result)).pipe(
          switchMap((headers) => (headers ? send(headers) : of(result))),
        ),
      ),
    );
  });
}
