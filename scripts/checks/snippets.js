import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

function blocksIn(markdown, language) {
  const blocks = markdown.matchAll(new RegExp(`^\`\`\`${language}\\r?\\n(.*?)^\`\`\``, 'gms'));
  return [...blocks].map(([, code]) => code);
}

/** The TypeScript and JavaScript blocks of a Markdown file. */
export function snippetsOf(file) {
  return blocksIn(readFileSync(file, 'utf8'), '[jt]s');
}

/** The text between a heading of a Markdown file and the next heading. */
export function sectionOf(file, heading) {
  const sections = readFileSync(file, 'utf8').split(/^##+ /m);
  const section = sections.find((text) => text.split(/\r?\n/)[0] === heading);
  assert(section, `${file} has no heading "${heading}".`);
  return section;
}

/** The code blocks of one language, such as "sh", under a heading of a Markdown file. */
export function blocksUnder(file, heading, language) {
  const blocks = blocksIn(sectionOf(file, heading), language);
  assert(blocks.length > 0, `${file} has no ${language} block under "${heading}".`);
  return blocks;
}
