import { pickRealm } from './app/realm.js';
import { startApp } from './app/start-app.js';
import type { Arguments } from './arguments.js';
import type { Result } from './command.js';
import { check } from './commands/check.js';
import { erase } from './commands/erase.js';
import { importFile } from './commands/import.js';
import { link } from './commands/link.js';
import { lockDown } from './commands/lock-down.js';
import { show } from './commands/show.js';
import { stats } from './commands/stats.js';
import type { Terminal } from './terminal.js';

const COMMANDS_OF_ONE_REALM = {
  show,
  link,
  'lock-down': lockDown,
  erase,
  stats,
  import: importFile,
};

/** Starts the app's passkey modules, runs the command, and stops them again. */
export async function runCommand(
  config: unknown,
  { command, operands, options }: Arguments,
  terminal: Terminal,
): Promise<Result> {
  const app = await startApp(config, terminal);
  try {
    const context = { app, operands, options, terminal };
    if (command === 'check') return await check(context);
    const realm = pickRealm(app.realms, options.realm);
    return await COMMANDS_OF_ONE_REALM[command]({ ...context, realm });
  } finally {
    await app.stop();
  }
}
