import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../support/cli.ts';
import { modelRender } from '../support/model.ts';
import { VECTORS } from '../support/vectors.ts';

const vector = (wanted) => VECTORS.find(({ name }) => name === wanted);
const jobText = readFileSync(new URL('../fixtures/job-v1.json', import.meta.url), 'utf8');

test.each(['keying', 'widest'])('render writes the %s reference buffer', (name) => {
  const box = sandbox();
  box.write('job.json', JSON.stringify(vector(name).job));
  box.succeed('render job.json -o out.csv');
  expect(String(box.read('out.csv'))).toBe(vector(name).csv);
});

test('a version 1 job loads with a BOM, in UTF-16 and with CRLF', () => {
  const box = sandbox();
  const { i, q } = modelRender(JSON.parse(jobText));
  const marked = `\uFEFF${jobText.replaceAll('\n', '\r\n')}`;
  for (const input of [
    jobText,
    marked,
    Buffer.from(marked, 'utf16le'),
    Buffer.from(marked, 'utf16le').swap16(),
  ]) {
    expect(box.succeed('render - -o - --format csv', { input })).toBe(
      `i,q\n${i.map((x, n) => `${x},${q[n]}\n`).join('')}`,
    );
  }
});

test.each([
  [12, 2],
  [20, 3],
  [32, 4],
])('a WAV of L = %i has %i bytes a sample, left-justified, I before Q', (bits, width) => {
  const box = sandbox();
  box.succeed(
    `tone --frequency 1.728k --clock 48k -N 24 -B 8 -L ${bits} --dither uniform --output iq --samples 50 -o out.wav`,
  );
  const wav = box.read('out.wav');
  const nco = { accumulatorBits: 24, phaseBits: 8, amplitudeBits: bits, dither: 'uniform' };
  const { i, q } = modelRender({ samples: 50, nco, events: [{ at: 0, fcw: 603980 }] });
  expect([wav.readUInt32LE(4) + 8, wav.readUInt16LE(22), wav.readUInt32LE(24), wav.readUInt16LE(34)]).toEqual(
    [wav.length, 2, 48000, 8 * width],
  );
  const written = Array.from(
    { length: 100 },
    (_, k) => wav.readIntLE(44 + k * width, width) / 2 ** (8 * width - bits),
  );
  expect(written).toEqual(i.flatMap((x, n) => [x, q[n]]));
});

test.each([
  ['tone -f 30k -o out.wav', /beyond clock\/2.*alias to 18000 Hz/],
  ['tone -f 1,728 -o out.wav', /--frequency "1,728" is ambiguous/],
  ['tone -f 440 -B 21 -o out.wav', /-B \(phaseBits\) must be a whole number from 2 to 20/],
  ['tone -f 440 --seconds 100h -o out.wav', /4 GiB/],
  ['tone -f 440 -o missing/out.wav', /cannot write missing\/out.wav/],
  ['render key.json -o out.wav', /key.json: nco has an unknown key "bits"/],
  ['render range.json -o out.wav', /range.json: events\[0\].acw must be/],
  ['render absent.json -o out.wav', /cannot read absent.json/],
])('%s is refused, and the old file stays', (args, reason) => {
  const box = sandbox();
  box.write('key.json', '{"samples": 1, "nco": {"bits": 8}}');
  box.write('range.json', '{"samples": 1, "events": [{"at": 0, "acw": 70000}]}');
  box.write('out.wav', 'old');
  expect(box.fail(args)).toMatch(reason);
  expect(box.list()).toEqual(['key.json', 'out.wav', 'range.json']);
  expect(String(box.read('out.wav'))).toBe('old');
});

test.each([
  'tone',
  'render',
  'midi',
  'analyze',
  'compare',
  'spurs',
  'send',
  'receive',
  'sweep',
  'fcw',
  'design',
  'ad9837',
  'export',
  'serve',
])('%s --help has an example', (command) => {
  expect(sandbox().succeed(`${command} --help`)).toMatch(new RegExp(`Examples?:\n  phasewheel ${command} `));
});
