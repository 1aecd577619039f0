import FFT from 'fft.js';
import { expect, test } from 'vitest';
import { demodulate, modulate, render } from '../../../src/index.ts';

const CLOCK = 24_000;

/** The power in each band one baud wide, from the one around `hertz` upward, by one transform of the whole signal. */
function powersFrom(samples, hertz, baud) {
  const size = 2 ** Math.ceil(Math.log2(samples.length));
  const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
  padded.set(samples);
  new FFT(size).realTransform(spectrum, padded);
  const edge = (band) => 2 * Math.round(((hertz + (band - 0.5) * baud) * size) / CLOCK);
  return Array.from({ length: (CLOCK / 2 - hertz) / baud }, (_, band) =>
    spectrum.subarray(edge(band), edge(band + 1)).reduce((sum, part) => sum + part * part, 0),
  );
}

test.each([
  [{ mode: 'fsk' }, 1900, 100],
  [{ mode: '8fsk' }, 2500, 100],
  [{ mode: 'bpsk' }, 1800, 300],
  [{ mode: 'qpsk' }, 1800, 300],
  [{ mode: '16qam' }, 1800, 300],
  [{ mode: '16qam', channels: [1800, 3000], dwell: 0.02 }, 3000, 300],
  [{ mode: '4ask' }, 1800, 300],
  [{ mode: 'bell103' }, 1270, 300],
  [{ mode: 'rtty' }, 1585, 45.45],
  [{ mode: 'morse' }, 700, 20],
  [{ mode: 'room' }, 7050, 50],
])(
  'shaped %j is 20 dB lower ten bauds above %i Hz and beyond, and is read without being told',
  (options, highest, baud) => {
    const text = 'CQ DE PW 73';
    const [plain, shaped] = [false, true].map(
      (shape) => render(modulate(text, { ...options, clock: CLOCK, shape }))[0],
    );
    const [before, after] = [plain, shaped].map((samples) => powersFrom(samples, highest + 10 * baud, baud));
    expect(10 * Math.log10(before[0] / after[0])).toBeGreaterThan(20);
    expect(10 * Math.log10(Math.max(...before) / Math.max(...after))).toBeGreaterThan(20);
    expect(demodulate(shaped, { ...options, clock: CLOCK }).map((message) => message.text)).toEqual([text]);
  },
);
