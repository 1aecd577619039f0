import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import { expect, onTestFinished, test } from 'vitest';
import { manualFiles } from '../../scripts/manual/site.ts';

const PAGES = readdirSync('docs').filter((name) => name.endsWith('.md'));

/** The links and pictures of `pages` that lead nowhere. `read` gives a file as HTML, or undefined if there is none. */
function brokenLinks(pages, read) {
  return pages.flatMap((page) =>
    [...read(page).matchAll(/<[^>]* (?:href|src)="(?![a-z]+:)([^"]*)"/g)].flatMap(([, link]) => {
      const [path, id] = decodeURI(link).split('#');
      const target = read(path ? posix.join(posix.dirname(page), path) : page);
      return target === undefined || (id && !target.includes(` id="${id}"`)) ? [`${page}: ${link}`] : [];
    }),
  );
}

function brokenInManual(files) {
  const pages = [...files.keys()].filter((path) => path.endsWith('.html'));
  return brokenLinks(pages, (path) => (path === '../' ? 'the page' : files.get(path)));
}

test('no link or picture of the README or docs/ is broken', () => {
  const html = (path) => new Marked(gfmHeadingId()).parse(readFileSync(path, 'utf8'));
  const read = (path) => (existsSync(path) ? (path.endsWith('.md') ? html(path) : '') : undefined);
  expect(brokenLinks(['README.md', ...PAGES.map((name) => `docs/${name}`)], read)).toEqual([]);
});

test('the served manual indexes every page, and none of its links or pictures is broken', () => {
  const files = manualFiles('.');
  for (const name of PAGES)
    expect(files.get('index.html')).toContain(`href="${name.replace('.md', '.html')}"`);
  expect(brokenInManual(files)).toEqual([]);
});

test('links follow a page into a folder, those to unserved files become text, and broken ones are found', () => {
  const root = mkdtempSync(join(tmpdir(), 'manual-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries({
    'README.md': '',
    'assets/icon.svg': '',
    'src/ui/styles/base.css': '',
    'scripts/manual/manual.css': '',
    'docs/a.md': '# A\n## `x` & y\n[b](deep/b.md) [code](../src/x.ts) [gone](deep/b.md#gone) ![](gone.png)',
    'docs/deep/b.md': '# B\n[a](../a.md#x--y) [home](../../README.md)',
  })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const files = manualFiles(root);
  expect(files.get('a.html')).toContain('<a href="deep/b.html">b</a> code ');
  expect(brokenInManual(files)).toEqual(['a.html: deep/b.html#gone', 'a.html: gone.png']);
});
