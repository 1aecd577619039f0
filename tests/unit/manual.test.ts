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
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { apiReference } from '../../scripts/manual/api/reference.ts';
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

test('no link or picture of the Markdown pages is broken', () => {
  const html = (path) => new Marked(gfmHeadingId()).parse(readFileSync(path, 'utf8'));
  const read = (path) => (existsSync(path) ? (path.endsWith('.md') ? html(path) : '') : undefined);
  expect(
    brokenLinks(
      [...readdirSync('.').filter((name) => name.endsWith('.md')), ...PAGES.map((name) => `docs/${name}`)],
      read,
    ),
  ).toEqual([]);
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
    'docs/a.md':
      '# A\n## `x` & y\n[b](deep/b.md) [code](../src/x.ts) [guide](../CONTRIBUTING.md#tests) [gone](deep/b.md#gone) ![](gone.png)',
    'docs/deep/b.md': '# B\n[a](../a.md#x--y) [home](../../README.md)',
  })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const files = manualFiles(root);
  expect(files.get('a.html')).toContain('<a href="deep/b.html">b</a> code guide ');
  expect(brokenInManual(files)).toEqual(['a.html: deep/b.html#gone', 'a.html: gone.png']);
});

describe('the API reference', () => {
  let files;
  let html;
  beforeAll(() => {
    files = manualFiles('.', apiReference('.'));
    html = files.get('api.html');
  }, 60_000);

  const textOf = (markup) =>
    markup
      .replace(/<[^>]*>/g, '')
      .replaceAll('&#39;', "'")
      .trim();
  const member = (id) => textOf(new RegExp(`<dt id="${id}">.*?</dd>`, 's').exec(html)?.[0] ?? '');

  test.each([
    ['phasewheel', 'src/index.ts'],
    ['phasewheelaudio', 'src/audio/index.ts'],
    ['phasewheeltone', 'src/audio/tone/index.ts'],
  ])('under #%s, every export of %s has an entry with a description', (heading, path) => {
    const names = [...readFileSync(path, 'utf8').matchAll(/export (?:type )?\{([^}]*)\}/g)].flatMap(
      ([, list]) => list.match(/\w+(?=\s*(?:,|$))/g),
    );
    const section = html.split('<h2 ').find((part) => part.startsWith(`id="${heading}"`));
    const entries = [...section.matchAll(/<article id="(\w+)">.*?<div>(.*?)<\/div>/gs)];
    expect(entries.map(([, name]) => name).sort()).toEqual(names.sort());
    const undescribed = entries.filter(([, , description]) => !textOf(description)).map(([, name]) => name);
    expect(undescribed).toEqual([]);
  });

  test('no link is broken, and no anchor is used twice', () => {
    expect(brokenInManual(files)).toEqual([]);
    const ids = html.match(/ id="[^"]*"/g);
    expect(ids.length).toBe(new Set(ids).size);
  });

  test('a setting shows its help, range and default, but not a default that the file overrules', () => {
    expect(member('NcoSettings.phaseBits')).toMatch(
      /table address.* from 2 to 20 bits\. The default is 12\./,
    );
    expect(member('SynthOptions.seed')).toContain('from 1 to 2^32 − 1');
    expect(member('VoiceSettings.release')).toMatch(/0 to 30 s.*0\.08/);
    expect(member('ModemOptions.carrier')).toMatch(/ Hz\.$/);
    expect(member('AnalyzeOptions.bits')).toMatch(/from 2 to 48 bits\.$/);
  });

  test('a class shows what it inherits, and nothing private or internal', () => {
    expect(member('PhasewheelSynthNode.tap')).toMatch(/^tap\(listener: /);
    expect(member('PhasewheelOscillator.mute')).toMatch(/^mute: boolean/);
    for (const hidden of ['PhasewheelNode.host', 'PhasewheelSynth.node']) expect(member(hidden)).toBe('');
  });

  test('a type that is only mentioned has an entry, with its values spelled out', () => {
    expect(html).toContain('format: <a href="#TableFormat">');
    expect(html).toContain("type TableFormat = 'coe' | 'h' | 'hex' | 'mif'");
    expect(html).not.toMatch(/keyof |_FIELD/);
  });
});
