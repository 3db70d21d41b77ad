import { Get, Injectable, type ExecutionContext } from '@nestjs/common';
import { exchangeOf } from '../../guard/execution-context.js';
import { BROWSER_SCRIPT } from '../generated/browser-script.js';
import { SameForEveryone } from '../guards/uncached-response.guard.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { textResponse } from '../pages/text-response.js';

/**
 * Serves the browser client as one script, for pages that have no bundler.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class ScriptController {
  @Get('client.js')
  @SameForEveryone()
  @Documented(OPERATIONS.script)
  script(context: ExecutionContext): string {
    const { response } = exchangeOf(context);
    response.header('Cache-Control', 'max-age=600');
    return textResponse(response, 'text/javascript', BROWSER_SCRIPT);
  }
}
