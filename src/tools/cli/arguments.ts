import { parseArgs } from 'node:util';
import { CommandError, messageOf } from './command-error.js';

const OF_EVERY_COMMAND = {
  realm: { type: 'string' },
  json: { type: 'boolean' },
  config: { type: 'string' },
  'env-file': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const OPTIONS = {
  ...OF_EVERY_COMMAND,
  id: { type: 'boolean' },
  yes: { type: 'boolean', short: 'y' },
  mail: { type: 'boolean' },
  minutes: { type: 'string' },
  login: { type: 'boolean' },
  'rp-id': { type: 'string' },
  'dry-run': { type: 'boolean' },
  'uv-initialized': { type: 'string' },
  'owner-type': { type: 'string' },
  ignore: { type: 'string', multiple: true },
} as const;

const COMMANDS = {
  show: { operands: ['<user>'], options: ['id'] },
  link: { operands: ['<user>'], options: ['id', 'mail', 'minutes', 'login', 'rp-id'] },
  'lock-down': { operands: ['<user>'], options: ['id', 'yes'] },
  erase: { operands: ['<user>'], options: ['id', 'yes'] },
  stats: { operands: [], options: [] },
  import: {
    operands: ['<source>', '<file>'],
    options: ['dry-run', 'uv-initialized', 'rp-id', 'owner-type'],
  },
  check: { operands: [], options: ['ignore'] },
} satisfies Record<string, { operands: string[]; options: (keyof typeof OPTIONS)[] }>;

export type CommandName = keyof typeof COMMANDS;
export type Options = ReturnType<typeof parse>['values'];

export interface Arguments {
  command: CommandName;
  operands: string[];
  options: Options;
}

export function readArguments(argv: string[]): Arguments | 'help' {
  const { values: options, positionals } = parse(argv);
  const [first = '', ...operands] = positionals;
  const command = first.trim().toLowerCase();
  if (options.help || command === 'help') return 'help';
  if (!isCommand(command)) {
    const problem = command ? `"${first}" is not a command` : 'A command is missing';
    throw usageError(`${problem}. Use one of ${Object.keys(COMMANDS).join(', ')}`);
  }
  const expected = COMMANDS[command];
  if (operands.length !== expected.operands.length || operands.some((operand) => !operand.trim()))
    throw usageError(`Write: nestjs-passkey ${[command, ...expected.operands].join(' ')}`);
  // Someone who writes `erase --dry-run` must not get a real erasure.
  const allowed: string[] = [...Object.keys(OF_EVERY_COMMAND), ...expected.options];
  const misplaced = Object.keys(options).find((name) => !allowed.includes(name));
  if (misplaced) throw usageError(`${command} has no option --${misplaced}`);
  // An unset variable in a script must not choose the default realm, whose users are other people.
  const empty = Object.entries(options).find(([, value]) => !String(value).trim());
  if (empty) throw usageError(`--${empty[0]} is empty`);
  return { command, operands, options };
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw usageError(messageOf(error).split(/\.\s/)[0] ?? '');
  }
}

function isCommand(name: string): name is CommandName {
  return Object.hasOwn(COMMANDS, name);
}

function usageError(problem: string): CommandError {
  return new CommandError('bad_input', `${problem}. See nestjs-passkey --help.`);
}
