import { Get, Injectable, Res, type ExecutionContext } from '@nestjs/common';
import { BROWSER_SCRIPT } from './generated/browser-script.js';
import { Documented } from './openapi.js';
import { OPERATIONS } from './operations.js';
import { sendText, type TextResponse } from './send-text.js';

@Injectable()
export class ScriptController {
  @Get('client.js')
  @Documented(OPERATIONS.script)
  script(_context: ExecutionContext, @Res() response: TextResponse): void {
    response.header('Cache-Control', 'max-age=600');
    sendText(response, 'text/javascript', BROWSER_SCRIPT);
  }
}
