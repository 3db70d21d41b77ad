import { Injectable, type ExecutionContext } from '@nestjs/common';

/** Stands for the app's own login: the bearer `user-1` is user 1. */
@Injectable()
export class JwtAuthGuard {
  canActivate(context: ExecutionContext) {
    const request = context.switchToHttp().getRequest();
    const [, id] = /^Bearer user-(\d+)$/.exec(request.headers.authorization ?? '') ?? [];
    request.user = id && { id };
    return !!id;
  }
}
