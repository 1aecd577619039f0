// Each folder of releases/ is a user's program that was written against that release, and passed on it. Never edit one
// to make it pass. surface.json lists the release's exports and flags, which the programs up to it must all use.
// What has been added since the last release goes into releases/next/, which the next release renames.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { midiFile } from '../support/midi.ts';
import { CHECKOUT, packed, titleOf, userProject } from './project.ts';
import { exportsOf, flagsOf } from './surface.ts';

const FOLDER = join(CHECKOUT, 'tests/package/releases');
const PROGRAMS = readdirSync(FOLDER)
  .filter((name) => /^(\d+\.\d+\.\d+|next)$/.test(name))
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
const RELEASES = PROGRAMS.filter((name) => name !== 'next');
const having = (file) => PROGRAMS.filter((name) => existsSync(join(FOLDER, name, file)));
const read = (...path) => readFileSync(join(...path), 'utf8');
const upTo = (last) => PROGRAMS.slice(0, PROGRAMS.indexOf(last) + 1);

const { cwd, run, write, visit } = userProject(packed, ['tone', 'typescript', 'vite']);

/** The command lines that each program ran. */
const ran = {};
const SERVE = 'serve --port 0';

beforeAll(() => {
  cpSync(FOLDER, cwd, { recursive: true });
  cpSync(join(CHECKOUT, 'tests/fixtures/take-v1.json'), join(cwd, 'take.json'));
  cpSync(join(CHECKOUT, 'tests/fixtures/wavetable-8-frames.wav'), join(cwd, 'wavetable.wav'));
  write('song.mid', midiFile([[0, 0x90, 69, 127, 96, 69, 0]]));
});

test('the programs compile, strictly, and use all that they import', () => {
  const files = ['library.ts', 'browser.ts'].flatMap((file) => having(file).map((name) => `${name}/${file}`));
  const flags =
    '--strict --noUnusedLocals --skipLibCheck --resolveJsonModule --module nodenext --target es2022';
  expect(run('npx', `tsc ${flags} ${files.join(' ')}`)).toBe('');
});

test.each(having('library.ts'))('the program of %s runs in Node', (name) => {
  expect(run('node', ['-e', `import('./${name}/library.js').then(() => console.log('ran'))`])).toBe('ran\n');
});

test.each(having('browser.ts'))('the program of %s runs in Chromium', async (name) => {
  const script = `import('./${name}/browser.js').then(() => 'ran', (error) => error.stack).then((text) => { document.title = text; })`;
  write('index.html', `<script type="module">${script}</script>`);
  run('npx', 'vite build');
  await titleOf(await visit('vite preview --host 127.0.0.1 --port 0')).toBe('ran');
});

test('the commands of the programs run', async () => {
  const script = [
    `set -euo pipefail; trap 'echo "failed: $BASH_COMMAND" >&2' ERR`,
    'phasewheel() { echo "$*" >> "$log"; node_modules/.bin/phasewheel "$@"; }',
    'has() { grep "$@" > /dev/null; }',
    ...having('commands.sh').map((name) => `log=${name}/ran.txt; source ${name}/commands.sh`),
  ];
  run('bash', ['-c', script.join('\n')]);
  await titleOf(await visit(`phasewheel ${SERVE}`)).toMatch(/Phasewheel/);
  for (const name of having('commands.sh')) ran[name] = [SERVE, ...read(cwd, name, 'ran.txt').split('\n')];
});

/** The exports and flags of `surface` that none of `programs` uses. */
function unused(surface, programs) {
  const code = programs
    .flatMap((name) => readdirSync(join(FOLDER, name)).map((file) => read(FOLDER, name, file)))
    .join('\n');
  const imports = [...code.matchAll(/^import (?:type )?\{([^}]*)\} from '([^']*)'/gm)];
  const lines = programs.flatMap((name) => ran[name] ?? []).map((line) => line.split(' '));
  const isImported = (entry, name) =>
    imports.some(([, names, from]) => from === entry && names.split(/\W+/).includes(name));
  const isRun = (command, flag) =>
    lines.some((words) => words[0] === (command || flag) && words.includes(flag));
  const missing = (lists, isUsed) =>
    Object.entries(lists).flatMap(([owner, names]) =>
      (Array.isArray(names) ? names : names.split(' '))
        .filter((name) => !isUsed(owner, name))
        .map((name) => `${owner} ${name}`),
    );
  return [...missing(surface.exports, isImported), ...missing(surface.flags, isRun)];
}

test.each(RELEASES)('the programs up to %s use all of its exports and flags', (name) => {
  expect(unused(JSON.parse(read(FOLDER, name, 'surface.json')), upTo(name))).toEqual([]);
});

test('some program uses each export and flag that the package has today; add new ones to releases/next', () => {
  const reports = readdirSync(join(CHECKOUT, 'api')).map((name) => read(CHECKOUT, 'api', name));
  const surface = {
    exports: exportsOf(reports.join('')),
    flags: flagsOf((command) => run('node_modules/.bin/phasewheel', `${command} --help`.trim())),
  };
  expect(unused(surface, PROGRAMS)).toEqual([]);
  expect(unused(surface, ['1.0.0'])).toEqual(expect.arrayContaining(['phasewheel compare', 'midi --sound']));
});
