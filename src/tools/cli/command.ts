import type { Realm } from './app/realm.js';
import type { RunningApp } from './app/start-app.js';
import type { Options } from './arguments.js';
import type { Terminal } from './terminal.js';

export interface CommandContext {
  app: RunningApp;
  operands: string[];
  options: Options;
  terminal: Terminal;
}

export interface RealmContext extends CommandContext {
  realm: Realm;
}

/** What a command found or did, for a script and for a person. Neither form is escaped yet. */
export interface Result {
  json: object;
  lines: string[];
  hasProblems?: boolean;
}
