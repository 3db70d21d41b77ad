import {
  createParamDecorator,
  Inject,
  Injectable,
  NotFoundException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { exchangeOf } from '../guard/execution-context.js';
import { SETTINGS, type Settings } from '../options/settings.js';

/** Injects the execution context, which the app's global pipes leave alone. */
export const Context = createParamDecorator((_: unknown, context: ExecutionContext) => context);

/** What holds for every one of the module's routes. */
@Injectable()
export class RouteGuard implements CanActivate {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  canActivate(context: ExecutionContext): boolean {
    if (!this.settings.enabled) throw new NotFoundException();
    exchangeOf(context).response.header('Cache-Control', 'no-store');
    return true;
  }
}
