// The files were made from known tones, and the figures here are theirs.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../../../src/index.ts';

const read = (name, options?) =>
  analyze(
    { name, bytes: readFileSync(new URL(`../../fixtures/captures/${name}`, import.meta.url)) },
    options,
  );
const near = (value, digits = 1) => expect.closeTo(value, digits);
const warns = (pattern) => ({ warnings: expect.arrayContaining([expect.stringMatching(pattern)]) });
const CODES = { frequency: near(0.0371 * 48_000), sinad: near(73.9, 0), level: near(-0.2) };
const ILA = { ...CODES, column: 'wave[11:0]', enobFullScale: near(12) };

test.each([
  ['ila-signed.csv', ILA],
  ['ila-hex.csv', ILA],
  ['ila-unsigned.csv', ILA],
  ['twos-complement-unsigned.csv', CODES],
  ['readmemh.hex', CODES],
  ['offset-binary.csv', CODES],
  ['quiet-12bit.csv', { fullScale: 256, enobFullScale: null, ...warns(/assumes 9 bits.*--bits/) }],
  ['keysight-resaved.csv', { clock: 40_000, frequency: near(1484) }],
  ['time-ms-word.csv', { frequency: near(1484) }],
  ['time-ps.csv', { frequency: near(185.5e6, -2) }],
  ['pico-millivolts.csv', { amplitude: near(0.15, 5), unit: 'V' }],
  ['pico-overrange.csv', { frequency: near(1484), ...warns(/over range/) }],
  ['audacity-linear.txt', { frequency: near(1000) }],
  ['ltspice.txt', { frequency: near(1000), ...warns(/Resampling limits the figures/) }],
  ['tone.cf32', { iq: true, frequency: near(0.0371 * 48_000) }],
  ['s24-in-32.wav', { frequency: near(997), level: near(-6) }],
  ['s24-in-32-signext.wav', { frequency: near(997), level: near(-6) }],
  ['length-zero.wav', { frequency: near(997), samples: 8192 }],
  ['eight-cycles.csv', { frequency: near(800), level: near(0), method: 'sine fit' }],
  ['scope-2000-points.csv', { frequency: near(1000), level: near(0), method: 'sine fit' }],
  ['close-spur.wav', { sfdr: near(60) }],
  ['clipped-tail.wav', { status: 'unsteady', sinad: null, ...warns(/clipped.* 4096 and 7999/) }],
  ['late-tone.wav', { frequency: near(1000), ...warns(/steady stretch.* 4\d\d\d to 7999/) }],
  ['lead-silence-20ms.wav', { frequency: near(997), ...warns(/steady stretch.* 1\d\d\d to 16383/) }],
])('%s', (name, figures) => {
  expect(read(name)).toMatchObject({ status: 'ok', ...figures });
});

test('a width sets the full scale, and with it the second ENOB', () => {
  const { level, enob, enobFullScale } = read('quiet-12bit.csv', { bits: 12 });
  expect([level, enob, enobFullScale]).toEqual([near(-20.2), near(12 - 20.2 / 6.02), near(12)]);
});

test('values in dB are refused', () => {
  expect(() => read('audacity-db.txt')).toThrow(/dB, and have lost their signs/);
});
