import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual, parseEnv } from 'node:util';
import type { Tree } from '@angular-devkit/schematics';
import { ignoreInGit, isTrackedByGit } from './git.js';
import type { Report } from './report.js';
import { TextFile } from './text-file.js';

const PATH = '.env';
const MIN_SECRET_LENGTH = 32;
const HOW_TO_MAKE_A_SECRET = '<the output of: openssl rand -base64 32>';

/** Reads `.env` in the same way as the app will. */
export function variablesInEnvFile(tree: Tree): Record<string, string | undefined> {
  return variablesIn(TextFile.read(tree, PATH));
}

/** Adds the secret and the origin to `.env`, unless they have values there already. */
export function writeEnvFile(tree: Tree, origin: string, report: Report): void {
  const isIgnored = ignoreInGit(tree, PATH, report);
  const existing = variablesInEnvFile(tree);
  const secret = existing.PASSKEY_SECRET?.trim();
  if (secret && secret.length < MIN_SECRET_LENGTH) {
    report.task(
      `PASSKEY_SECRET in .env was kept, but it needs ${MIN_SECRET_LENGTH} characters or more:`,
      `PASSKEY_SECRET=${HOW_TO_MAKE_A_SECRET}`,
    );
  }

  const wanted = { PASSKEY_SECRET: randomBytes(32).toString('base64url'), PASSKEY_ORIGINS: origin };
  const missing = Object.entries(wanted).filter(([name]) => !existing[name]?.trim());
  if (missing.length === 0) return;
  const result = isIgnored ? withVariables(tree, missing) : 'git does not ignore it';
  if (result instanceof TextFile) {
    result.write(tree, PATH);
    return;
  }
  // Logs are often kept or shared, so a secret is never printed.
  const lines = missing.map(
    ([name, value]) => `${name}=${name === 'PASSKEY_SECRET' ? HOW_TO_MAKE_A_SECRET : value}`,
  );
  report.task(
    `.env was not changed, because ${result}. Fix that and run this command again, or set these yourself:`,
    lines.join('\n'),
  );
}

/** Returns the new file, or the reason why it must stay as it is. */
function withVariables(tree: Tree, variables: [string, string][]): TextFile | string {
  const original = TextFile.read(tree, PATH);
  if (!original) return 'it is not a text file in UTF-8';
  if (tree.exists(PATH) && isTrackedByGit(PATH))
    return 'git tracks it, and a secret must not be committed ("git rm --cached .env" stops the tracking)';

  let file = original;
  for (const [name, value] of variables) {
    // Other programs accept more forms than Node does. A new line would replace the value that they read.
    const valueInOtherForm = new RegExp(
      `^[^\\S\\n]*(export\\s+)?${name}[^\\S\\n]*[=:][^\\S\\n]*["']?[^\\s"'#]`,
      'im',
    );
    if (valueInOtherForm.test(original.decoded))
      return `it sets ${name} in a way that Node does not read (write ${name}=value, once)`;
    const emptyValue = new RegExp(`^((?:export )?${name}=)(?:""|'')?[ \\t]*$`, 'gm');
    const filled = file.text.replace(emptyValue, (_, start: string) => start + value);
    file = filled === file.text ? file.withLine(`${name}=${value}`) : file.withText(filled);
  }

  const expected = { ...variablesIn(original), ...Object.fromEntries(variables) };
  return isDeepStrictEqual(variablesIn(file), expected)
    ? file
    : 'Node would misread the new lines (look for a line without "=", or an open quote)';
}

/** This must agree with `ENV_READER`, which is the code that reads the file in the app. */
function variablesIn(file: TextFile | undefined): Record<string, string | undefined> {
  const lines = (file?.decoded ?? '').split(/[\r\n]+/).map((line) => line.trim());
  return { ...(parseEnv(lines.join('\n')) as Record<string, string>) };
}
