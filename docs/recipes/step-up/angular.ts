import type { HttpErrorResponse, HttpInterceptorFn } from '@angular/common/http';
import type { PasskeyClient } from 'nestjs-passkey-client';
import { catchError, defer, switchMap, throwError } from 'rxjs';

/** For `provideHttpClient(withInterceptors([…]))`. `apiUrl` is how your API's addresses start, such as `/api/`. */
export function stepUpInterceptor(
  passkeys: PasskeyClient,
  apiUrl: `${string}/`,
): HttpInterceptorFn {
  return (request, next) => {
    if (!request.url.startsWith(apiUrl)) return next(request);
    const send = (setHeaders: Record<string, string>) => next(request.clone({ setHeaders }));
    return defer(() => passkeys.headers()).pipe(
      switchMap(send),
      catchError((error: HttpErrorResponse) =>
        defer(() => passkeys.answer(error.error)).pipe(
          switchMap((headers) => (headers ? send(headers) : throwError(() => error))),
        ),
      ),
    );
  };
}
