import { expect, test } from 'vitest';
import { bytesSource } from '../../../src/formats/captures/byte-source.ts';
import { openCapture } from '../../../src/formats/captures/open.ts';
import { wavFile } from '../../support/signals.ts';

const VALUES = [0, 0.5, -0.25, 0.125, -1, 0.75, 0.0625, -0.5, 0.25];
const open = (file) => openCapture(bytesSource(typeof file === 'string' ? Buffer.from(file) : file));
const firstChannel = (capture) => [...capture.read(0, capture.length, 1)[0]];
const rows = (row) => VALUES.map(row).join('\r\n');

test.each([
  { bits: 8 },
  { bits: 16 },
  { bits: 24 },
  { bits: 32 },
  { bits: 32, float: true },
  { bits: 64, float: true, extensible: true },
  { bits: 24, extensible: true },
  { bits: 24, magic: 'RIFX' },
  { bits: 32, magic: 'RF64' },
])('a WAV file of %o', (kind) => {
  const capture = open(wavFile(VALUES, kind));
  expect(firstChannel(capture)).toEqual(VALUES);
  expect(capture).toMatchObject({ clock: 48000, warnings: [] });
});

test('a WAV file cut in its data is read with a warning, and one cut in its header is refused', () => {
  const file = wavFile(VALUES);
  const capture = open(file.subarray(0, 56 + 9));
  expect(firstChannel(capture)).toEqual(VALUES.slice(0, 4));
  expect(capture.warnings[0]).toMatch(/cut short/);
  expect(() => open(file.subarray(0, 13))).toThrow(/incomplete chunk/);
});

test.each([
  [
    'the time last, and brackets for minus',
    `v,time\n${rows((x, n) => `${x < 0 ? `(${-x})` : x},${n / 50}`)}`,
    50,
  ],
  ['a bare column', rows((x) => x), undefined],
  ['a bare column with decimal commas', rows((x) => String(x).replace('.', ',')), undefined],
  ['a time column', `Model,DSO\n\nTIME,CH1\n${rows((x, n) => `${(n - 3) * 1e-3},${x},`)}`, 1000],
  [
    'a spreadsheet',
    `\uFEFF"t (ms)";"U"\n${rows((x, n) => `${n * 0.5};${x}`.replaceAll('.', ','))}\n;\n`,
    2000,
  ],
  [
    'quoted decimal commas',
    `s,v\n${rows((x, n) => [n / 100, x].map((cell) => `"${String(cell).replace('.', ',')}"`).join())}`,
    100,
  ],
  ['UTF-16 with tabs', Buffer.from(`\uFEFFs\tV\n${rows((x, n) => `${n / 10}\t${x}`)}`, 'utf16le'), 10],
  [
    'a stated increment',
    `X,CH1,Start,Increment,\nSequence,Volt,-6e-3,1e-5\n${rows((x, n) => `${n},${x},`)}`,
    1e5,
  ],
  ['notes beside the data', rows((x, n) => `${n < 2 ? 'Record Length,9' : ','},,${n * 4e-6},${x},`), 250000],
])('a CSV file with %s', (_, file, clock) => {
  const capture = open(file);
  expect(firstChannel(capture)).toEqual(VALUES);
  expect(capture.clock && Math.round(capture.clock)).toBe(clock);
});

test('a bad CSV file is refused with its line', () => {
  expect(() => open(`v\n${rows((x) => x)}\noops\n${rows((x) => x)}`)).toThrow(/line 11 has no number/);
  expect(() => open('v\n1.234\n12\n-3.456\n980\n')).toThrow(/line 2.*ambiguous/);
  expect(() => open('just words')).toThrow(/neither a WAV file nor a CSV/);
});

test('a CSV file too long to keep in memory is read again where it is asked for', () => {
  const row = (n) => `${100 + (n % 797)},-${1000 + ((7 * n) % 797)}\n`;
  const period = Buffer.from(Array.from({ length: 797 }, (_, n) => row(n)).join(''));
  const capture = open(Buffer.alloc(22_000_000, period));
  expect(capture.length).toBe(2_200_000);
  for (const start of [0, 2_199_990, 8185, 1_000_000]) {
    const [i, q] = capture.read(start, 10, 2);
    expect(Array.from(i, (x, n) => `${x},${q[n]}\n`)).toEqual(Array.from(i, (_, n) => row(start + n)));
  }
});
