import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { proseOf } from './markdown.js';

/**
 * The files that git does not ignore. `npm run test:newest` runs in a copy of the project that has no repository,
 * so git gets an empty one.
 */
function projectFiles() {
  const repository = mkdtempSync(join(tmpdir(), 'passkey-links-'));
  const git = (...args) =>
    execFileSync('git', ['--git-dir', repository, ...args], { encoding: 'utf8' });
  try {
    git('init', '--bare', '--quiet');
    return git('--work-tree', '.', 'ls-files', '--others', '--exclude-standard').trim().split('\n');
  } finally {
    rmSync(repository, { recursive: true });
  }
}

const FILES = projectFiles();
const PAGES = FILES.filter((file) => file.endsWith('.md'));

/** The anchors that GitHub gives a page's headings. A repeated heading gets a number. */
function anchorsOf(page) {
  const counts = new Map();
  return [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) => {
    const slug = heading
      .replace(/\]\(.*?\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    return count ? `${slug}-${count}` : slug;
  });
}

/** A page's relative links, of the forms `[text](target)` and `[name]: target`. */
function linksOf(page) {
  const text = proseOf(page).replace(/(`+)[^`].*?\1/gs, 'code');
  return [...text.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)/gm)]
    .map(([, inline, reference]) => inline ?? reference)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [path, anchor] = decodeURI(link).split('#');
      return { link, anchor, target: path ? posix.join(posix.dirname(page), path) : page };
    });
}

/** The disk would also find an ignored file, and on some systems one in another letter case. */
function exists(path) {
  const folder = path.replace(/\/?$/, '/');
  return FILES.some((file) => file === path || file.startsWith(folder));
}

const resolves = ({ target, anchor }) =>
  exists(target) && (!anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor));

describe("the manual's links", () => {
  it.each(PAGES)('lead to a file and a heading that exist, in %s', (page) => {
    const broken = linksOf(page).filter((link) => !resolves(link));
    expect(broken.map(({ link }) => link)).toEqual([]);
  });

  it('lead from the index to every page', () => {
    const listed = ['docs/README.md', ...linksOf('docs/README.md').map(({ target }) => target)];
    expect(PAGES.filter((page) => page.startsWith('docs/') && !listed.includes(page))).toEqual([]);
  });

  it('are right wherever a file names a path in the manual', () => {
    // The look-behind leaves out web addresses, but not a relative path that starts with dots.
    const pattern = /(?<![\w-]\/?)(docs\/[\w./-]*[\w/])(?:#([\w-]+))?/g;
    const broken = FILES.flatMap((file) =>
      [...readFileSync(file, 'utf8').matchAll(pattern)]
        // An import names a TypeScript file with the ending .js.
        .filter(([, path, anchor]) => !resolves({ target: path.replace(/\.js$/, '.ts'), anchor }))
        .map(([path]) => `${file}: ${path}`),
    );
    expect(broken).toEqual([]);
  });
});

it('names tests that exist in the threat model', () => {
  const text = readFileSync('docs/internals/security.md', 'utf8');
  const names = [...text.matchAll(/`([a-z-]+(?:\/[a-z-]+)+)`/g)].map(([, name]) => name);
  expect(names.length).toBeGreaterThan(20);
  expect(names.filter((name) => !existsSync(`test/${name}.spec.ts`))).toEqual([]);
});
