import { describeRealm } from '../../../core/realms/realm-token.js';
import { pickRealm } from '../app/realm.js';
import { FINDING_NAMES, type Finding } from '../check/finding.js';
import { checkSettings, findingsInWarnings } from '../check/settings.js';
import { checkTables } from '../check/tables.js';
import { CommandError } from '../command-error.js';
import type { CommandContext, Result } from '../command.js';
import { counted } from '../terminal.js';

export async function check({ app, options }: CommandContext): Promise<Result> {
  const ignored = readIgnored(options.ignore ?? []);
  const realms = options.realm === undefined ? app.realms : [pickRealm(app.realms, options.realm)];
  const all: (Finding & { realm: string | null })[] = [];
  const notes: string[] = [];
  for (const realm of realms) {
    const ofTables = await checkTables(app, realm);
    if (!ofTables)
      notes.push(
        `The tables of ${describeRealm(realm.name)} were not checked, because it has a storage of your own.`,
      );
    for (const finding of [...(ofTables ?? []), ...(await checkSettings(realm))])
      all.push({ ...finding, realm: realm.name ?? null });
  }
  for (const finding of findingsInWarnings(app.startUpWarnings))
    all.push({ ...finding, realm: null });

  const findings = all.filter(({ name }) => !ignored.includes(name));
  return {
    json: { findings, notes },
    hasProblems: findings.length > 0,
    lines: [
      ...findings.flatMap(({ name, realm, problem, fix }) => [
        `${name}${realm ? ` in ${describeRealm(realm)}` : ''}: ${problem}`,
        `  Fix: ${fix}`,
        '',
      ]),
      ...notes,
      `Found ${counted(findings.length, 'problem')}.`,
    ],
  };
}

function readIgnored(lists: string[]): string[] {
  const names = lists.flatMap((list) => list.toLowerCase().split(/[\s,]+/)).filter(Boolean);
  const unknown = names.find((name) => !FINDING_NAMES.some((known) => known === name));
  if (unknown === undefined) return names;
  throw new CommandError(
    'bad_input',
    `--ignore does not know "${unknown}". Use one of ${FINDING_NAMES.join(', ')}.`,
  );
}
