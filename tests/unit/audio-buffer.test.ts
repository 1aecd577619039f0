import { expect, test } from 'vitest';
import { analyze, compare, InputError, measure } from '../../src/index.ts';
import { bufferOf, sine } from '../support/buffer.ts';
import { VECTORS } from '../support/vectors.ts';

const floats = (codes, bits = 16) => codes.map((code) => code / 2 ** (bits - 1));
const COS = sine(8192, -1000 / 32000, { gain: 0.5, turns: 0.25 });
const SIN = sine(8192, -1000 / 32000, { gain: 0.5 });

test.for([measure, analyze])('a buffer gives the meter its clock and its full scale', (meter) => {
  const buffer = bufferOf([SIN], 32000);
  expect(meter(buffer)).toMatchObject({
    frequency: expect.closeTo(1000, 3),
    level: expect.closeTo(-6.02, 2),
  });
  expect(meter(buffer, { clock: undefined }).frequency).toBeCloseTo(1000, 3);
  expect(meter(buffer, { clock: 64000, fullScale: 0.5 })).toMatchObject({
    frequency: expect.closeTo(2000, 3),
    level: expect.closeTo(0, 2),
  });
});

test.for([measure, analyze])('a stereo buffer is I/Q only when the caller says so', (meter) => {
  const buffer = bufferOf([COS, SIN], 32000);
  const { frequency, warnings } = meter(buffer);
  expect(frequency).toBeCloseTo(1000, 3);
  expect(warnings[0]).toMatch(/^Only .* was measured.*iq/);
  expect(meter(buffer, { iq: true }).frequency).toBeCloseTo(-1000, 3);
  expect(() => meter(bufferOf([SIN]), { iq: true })).toThrow(/needs two channels/);
});

test('analyze chooses a channel, and says how it read the buffer', () => {
  expect(analyze(bufferOf([SIN, sine(8192, 0.125)], 32000), { column: 'right' })).toMatchObject({
    frequency: expect.closeTo(4000, 3),
    column: 'channel 2',
    clockSource: 'from the AudioBuffer',
    numberFormat: '32-bit float',
  });
});

test.each(VECTORS)('a buffer of $name equals its job, either way round', ({ job, i, q }) => {
  const buffer = bufferOf([i, q].map((codes) => floats(codes, job.nco.amplitudeBits)));
  const iq = { ...job, output: 'iq' };
  expect([compare(iq, buffer).first, compare(buffer, iq).first]).toEqual([null, null]);
  expect(compare({ ...job, output: 'sin' }, buffer, { column: 2 }).first).toBe(null);
});

test("a column is the file's, when a buffer is compared with a file", () => {
  const csv = 'n,a,b\n0,0.5,0.1\n1,0.25,0.2\n2,-0.5,0.3\n';
  const buffer = bufferOf([
    [0.5, 0.25, -0.5],
    [0.1, 0.2, 0.3],
  ]);
  expect(compare(csv, buffer, { column: 'a' })).toMatchObject({ equal: true, channels: 1 });
  expect(compare(csv, buffer, { expectedColumn: 'b', column: 2 }).equal).toBe(true);
});

test('two buffers are floats at any level, and stereo rather than I/Q', () => {
  const loud = (gain) => bufferOf([[0, 100 * gain, -300 * gain]]);
  expect(compare(loud(1), loud(2))).toMatchObject({
    equal: false,
    bits: null,
    largestError: 300,
    causes: [],
  });
  const { causes, warnings } = compare(bufferOf([COS, SIN]), bufferOf([SIN, COS], 44100));
  expect(causes).toEqual([{ kind: 'swapped-iq', message: 'The left and right channels are swapped.' }]);
  expect(warnings).toContain('The sample rates differ: expected has 48000 Hz, and actual has 44100 Hz.');
});

test.for([
  [
    { length: 0, numberOfChannels: 0 },
    /is an empty buffer: a ToneAudioBuffer has no samples until it has loaded/,
  ],
  [{ sampleRate: undefined }, /\.sampleRate must be a number of at least 1, not undefined/],
  [{ numberOfChannels: 2 }, /\.getChannelData\(1\) must give a Float32Array of 8192 samples/],
])('a buffer with %o is refused', ([fault, message]) => {
  const buffer = { ...bufferOf([SIN]), ...fault };
  for (const call of [measure, analyze, (given) => compare([SIN], given), (given) => compare(given, [SIN])]) {
    expect(() => call(buffer)).toThrow(InputError);
    expect(() => call(buffer)).toThrow(message);
  }
});
