import { readFileSync } from 'node:fs';

/** The text of a Markdown file, without its code blocks. */
export function proseOf(file) {
  return readFileSync(file, 'utf8').replace(/^ *```.*?^ *```/gms, '');
}

/** The text between a heading and the next heading of any level. */
export function sectionOf(file, heading) {
  const section = proseOf(file)
    .split(/^#+ /m)
    .find((text) => text.split(/\r?\n/)[0] === heading);
  if (!section) throw new Error(`${file} has no heading "${heading}".`);
  return section;
}

/** The rows of every table that has this column. A row is an object, with the columns' titles as keys. */
export function rowsWith(column, text) {
  const cellsOf = (line) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim());
  return (text.match(/(?:^\|.*\r?\n)+/gm) ?? []).flatMap((table) => {
    const [titles, , ...rows] = table.trim().split('\n').map(cellsOf);
    if (!titles.includes(column)) return [];
    return rows.map((row) => Object.fromEntries(titles.map((title, index) => [title, row[index]])));
  });
}

/** What a text has between backticks. */
export const codeSpansIn = (text) => [...text.matchAll(/`(.+?)`/g)].map(([, code]) => code);

/** The names in one column of a text's tables, sorted. A cell may have several. */
export function namesInColumn(column, text) {
  return rowsWith(column, text)
    .flatMap((row) => codeSpansIn(row[column]))
    .sort();
}
