import { spawnSync } from 'node:child_process';
import type { Tree } from '@angular-devkit/schematics';
import type { Report } from './report.js';
import { TextFile } from './text-file.js';

/** Git goes on recording a file that it tracks, whatever `.gitignore` says. */
export function isTrackedByGit(name: string): boolean {
  return spawnSync('git', ['ls-files', '--error-unmatch', name], { stdio: 'ignore' }).status === 0;
}

/** Makes git ignore a file in the app's root. Returns false, and reports it, if that was not possible. */
export function ignoreInGit(tree: Tree, name: string, report: Report): boolean {
  const file = TextFile.read(tree, '.gitignore');
  if (!file || file.isUtf16) {
    report.task('Git cannot read .gitignore. Save it as UTF-8, and add this line:', name);
    return false;
  }
  if (!isIgnored(file.decoded, name)) file.withLine(name).write(tree, '.gitignore');
  return true;
}

/** This knows only the usual patterns. For any other, the file gets one line more than it needs. */
function isIgnored(gitignore: string, name: string): boolean {
  const extension = name.slice(name.lastIndexOf('.'));
  const patterns = [name, `/${name}`, `**/${name}`, `${name}*`, `*${extension}`];
  const lines = gitignore.split(/\r?\n/).map((line) => line.replace(/ +$/, ''));
  const mayUndoPattern = (line: string) =>
    line.startsWith('!') && (line.endsWith(name) || /^!(\*\*)?\/?[^/]*[*?[][^/]*$/.test(line));
  return (
    lines.findLastIndex((line) => patterns.includes(line)) > lines.findLastIndex(mayUndoPattern)
  );
}
