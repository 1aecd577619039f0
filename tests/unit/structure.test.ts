import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

// The table in the manual is the rule, so the two cannot drift apart.
const FOLDERS = [...readFileSync('docs/architecture.md', 'utf8').matchAll(/^\| `src\/(\w+)` /gm)].map(
  ([, name]) => name,
);
const BROWSER_FOLDERS = ['audio', 'engine', 'ui'];

const SOURCES = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.includes('/') && path.endsWith('.ts'))
  .map((path) => ({ path, folder: path.split('/')[0], text: readFileSync(`src/${path}`, 'utf8') }));

function mayImport({ path, folder }, specifier) {
  if (!specifier.startsWith('.')) return folder === 'cli' || !specifier.startsWith('node:');
  const [target] = posix.join(posix.dirname(path), specifier).split('/');
  if (folder === 'cli' && BROWSER_FOLDERS.includes(target)) return false;
  return FOLDERS.indexOf(target) <= FOLDERS.indexOf(folder);
}

test('a folder imports only from those above it, and only the command line knows Node', () => {
  expect([...new Set(SOURCES.map(({ folder }) => folder))].sort()).toEqual(FOLDERS.toSorted());
  const wrong = SOURCES.flatMap((source) =>
    [...source.text.matchAll(/(?:from |import\(?\s*|new URL\()'([^']+)'/g)]
      .filter(([, specifier]) => !mayImport(source, specifier))
      .map(([, specifier]) => `${source.path} imports ${specifier}`),
  );
  expect(wrong).toEqual([]);
});

test('no two classes share a name, but for the twins in the kernel', () => {
  const names = SOURCES.filter(({ path }) => !path.startsWith('kernel/assembly/')).flatMap(({ text }) =>
    [...text.matchAll(/^(?:export )?(?:abstract )?class (\w+)/gm)].map(([, name]) => name),
  );
  expect(names.length).toBeGreaterThan(50);
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
