import { Injectable } from '@nestjs/common';
import { findLanguage } from '../../core/options/language.js';
import { queryOf, textResponse, type HttpExchange } from '../../core/request/http-exchange.js';
import { BROWSER_SCRIPT } from './generated/browser-script.js';
import { BROWSER_TEXT } from './generated/browser-text.js';
import { Route } from '../routing/route.decorator.js';
import { TEXT } from '../routing/schema.js';

/**
 * Serves the browser client as one script, for pages that have no bundler. It holds the text of one
 * language: the one in `?lang=`, or else English. No header decides that, so a cache can go by the address.
 */
@Injectable()
export class ScriptController {
  @Route('GET /client.js', {
    summary: 'The browser client',
    atAnySite: true,
    parameters: [{ name: 'lang', in: 'query', required: false, schema: TEXT }],
    answer: 'text/javascript',
    isSameForEveryone: true,
  })
  script({ exchange: { request, response } }: { exchange: HttpExchange }): string {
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
