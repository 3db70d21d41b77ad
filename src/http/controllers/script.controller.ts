import { Get, Injectable, type ExecutionContext } from '@nestjs/common';
import { exchangeOf } from '../../guard/execution-context.js';
import { findLanguage } from '../../options/languages/language.js';
import { queryOf } from '../../request/http-exchange.js';
import { BROWSER_SCRIPT } from '../generated/browser-script.js';
import { BROWSER_TEXT } from '../generated/browser-text.js';
import { SameForEveryone } from '../guards/uncached-response.guard.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { textResponse } from '../pages/text-response.js';

/**
 * Serves the browser client as one script, for pages that have no bundler. It holds the text of one
 * language: the one in `?lang=`, or else English. No header decides that, so a cache can go by the address.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class ScriptController {
  @Get('client.js')
  @SameForEveryone()
  @Documented(OPERATIONS.script)
  script(context: ExecutionContext): string {
    const { request, response } = exchangeOf(context);
    const code = findLanguage(queryOf(request).get('lang'))?.code ?? 'en';
    // The text goes after the first line, which is the licence notice.
    const script = BROWSER_SCRIPT.replace(
      '\n',
      () => `\nconst PASSKEY_TEXT=${BROWSER_TEXT[code]};\n`,
    );
    response.header('Cache-Control', 'max-age=600');
    return textResponse(response, 'text/javascript', script);
  }
}
