// The figures come from a separate model of the datapath.
import { expect, test } from 'vitest';
import { periodogramFor } from '../../../src/analysis/periodogram.ts';
import { frequencyToFcw, measure, render } from '../../../src/index.ts';

const tone = (nco, samples = 65536, fcw = 603980) =>
  render({
    samples,
    output: 'iq',
    nco: { accumulatorBits: 24, phaseBits: 8, ...nco },
    events: [{ at: 0, fcw }],
  });
const read = (channels) => measure(channels, { clock: 1, points: channels[0].length });
const expectNear = (value, expected, tolerance) =>
  expect(Math.abs(value - expected), String(value)).toBeLessThan(tolerance);

function errorNearCarrier(channels) {
  const powers = periodogramFor(65536).powers(channels);
  const within = (bins) =>
    powers.reduce(
      (sum, power, k) => (bins(Math.abs(k - 32768 - Math.round(0.036 * 65536))) ? sum + power : sum),
      0,
    );
  return 10 * Math.log10(within((d) => d > 12 && d <= 655) / within((d) => d <= 12));
}

test.each([
  [{}, 48.1, false, 43.0, -74.8],
  [{ dither: 'uniform' }, 70, true, 40.1, -56.6],
  [{ dither: 'triangular' }, 69, true, 38.2, -55.1],
  [{ correction: 'feedforward' }, 86.0, false, 80.8, -110.9],
  [{ correction: 'feedforward2' }, 109.7, false, 95.0, -115.0],
  [{ correction: 'feedback' }, 66, true, 39.9, -88.6],
  [{ correction: 'feedback2' }, 60, false, 35.3, -89.8],
])('the reference experiment with %o', (nco, sfdr, isFloor, sinad, nearCarrier) => {
  const channels = tone(nco);
  const result = read(channels);
  expectNear(result.sfdr, sfdr, nco.dither || nco.correction?.startsWith('feedback') ? 0.5 : 0.1);
  expect(result.sfdrIsNoiseFloor).toBe(isFloor);
  expectNear(result.sinad, sinad, 0.15);
  expectNear(errorNearCarrier(channels), nearCarrier, 0.15);
});

test('undithered second-order feedback leaves lines, not noise: a longer record does not read higher', () => {
  const [long, longer] = [2 ** 18, 2 ** 19].map(
    (samples) => read(tone({ correction: 'feedback2' }, samples)).sfdr,
  );
  expectNear(longer, long, 0.1);
});

test('the two largest truncation spurs, and the worst FCW', () => {
  const [first, second] = read(tone({})).spurs;
  expect([first.frequency, second.frequency].map((cycles) => cycles.toFixed(3)).sort()).toEqual([
    '-0.180',
    '0.252',
  ]);
  expectNear(first.level, second.level, 0.1);
  expectNear(read(tone({}, 65536, 0x098000)).sfdr, 6.02 * 8 - 3.92, 0.05);
});

test.each([
  [1024, 54],
  [4096, 60],
  [2 ** 20, 81],
])('dither over %i samples reads %i dB', (samples, sfdr) => {
  expectNear(read(tone({ dither: 'uniform' }, samples)).sfdr, sfdr, 1);
});

test.each([
  [0.25, 49.0],
  [0.5, 52.0],
  [0.75, 58.4],
])('a dither amount of %f gives %f dB', (ditherAmount, sfdr) => {
  expectNear(read(tone({ dither: 'uniform', ditherAmount })).sfdr, sfdr, 0.15);
});

test.each([
  [12, 24, 166],
  [16, 32, 192],
])('B = %i and L = %i with feedforward2 give %i dB', (phaseBits, amplitudeBits, sfdr) => {
  const nco = { accumulatorBits: 48, phaseBits, amplitudeBits, correction: 'feedforward2' };
  expectNear(read(tone(nco, 65536, frequencyToFcw(997, 48000, 48))).sfdr, sfdr, 1);
});

test.each([
  [
    { accumulatorBits: 18, phaseBits: 7, amplitudeBits: 17, correction: 'feedforward2' },
    43691,
    246324,
    65536,
  ],
  [
    { accumulatorBits: 27, phaseBits: 8, amplitudeBits: 15, correction: 'feedforward' },
    8947849,
    91070098,
    2048,
  ],
])(
  'near a round fraction of the clock, no spur is larger than the largest error allows (%#)',
  (nco, fcw, pcw, samples) => {
    const [sin] = render({ samples, nco, events: [{ at: 0, fcw, pcw }] });
    const peak = 2 ** (nco.amplitudeBits - 1) - 1;
    const exact = (n) => peak * Math.sin((2 * Math.PI * (n * fcw + pcw)) / 2 ** nco.accumulatorBits);
    const largest = sin.reduce((top, sample, n) => Math.max(top, Math.abs(sample - exact(n))), 0);
    // A square wave has the largest line for its peak: 4/π of it.
    expect(measure([sin], { clock: 1 }).sfdr).toBeGreaterThan(
      20 * Math.log10((peak * Math.PI) / (4 * largest)),
    );
  },
);
