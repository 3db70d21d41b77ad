import { readArguments, type Options } from './arguments.js';
import { EXIT_CODES, failureOf, messageOf } from './command-error.js';
import { HELP } from './help.js';
import type { runCommand } from './run-command.js';
import { indented, toJson, toText, type Terminal } from './terminal.js';

export interface LoadedApp {
  /** The default export of the app's `passkey-cli.ts`. It has not been checked yet. */
  config: unknown;
  /** This comes from the same build of the package as the app's `PasskeyModule`. */
  runCommand: typeof runCommand;
}

/** Runs one command, prints its result, and returns the exit code. */
export async function main(
  argv: string[],
  terminal: Terminal,
  loadApp: (options: Options) => Promise<LoadedApp>,
): Promise<number> {
  const wantsJson = argv.includes('--json');
  try {
    const args = readArguments(argv);
    if (args === 'help') {
      await terminal.print(`${HELP}\n`);
      return 0;
    }
    const app = await loadApp(args.options);
    const { json, lines, hasProblems } = await app.runCommand(app.config, args, terminal);
    await terminal.print(wantsJson ? toJson(json) : toText(lines));
    return hasProblems ? EXIT_CODES.problems_found : 0;
  } catch (error) {
    const [code, message] = [failureOf(error), messageOf(error)];
    if (wantsJson) await terminal.print(toJson({ error: { code, message } }));
    // Nest's own errors have several lines. Any other line break comes from a user's text.
    else terminal.stderr.write(toText(code === 'failed' ? indented(message) : [message]));
    return EXIT_CODES[code];
  }
}
