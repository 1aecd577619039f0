import FFT from 'fft.js';
import { cos as cosine, sin as sine } from '../base/portable/math.ts';
import type { Waveform, WaveformName } from './waveform.ts';

/** Amplitudes of the cosine and sine of each harmonic, indexed by its number. */
interface Harmonics {
  cos: Float64Array;
  sin: Float64Array;
}

/** Each starts as a sine does, rising through or at zero phase. */
const NAMED_SHAPES: Record<WaveformName, (turns: number) => number> = {
  sine: (turns) => sine(2 * Math.PI * turns),
  triangle: (turns) => (turns < 0.25 ? 4 * turns : turns < 0.75 ? 2 - 4 * turns : 4 * turns - 4),
  saw: (turns) => (turns < 0.5 ? 2 * turns : 2 * turns - 2),
  square: (turns) => (turns < 0.5 ? 1 : -1),
};

const NAMED_SERIES: Record<WaveformName, (harmonic: number) => number> = {
  sine: (k) => (k === 1 ? 1 : 0),
  triangle: (k) => (k % 2 === 0 ? 0 : (k % 4 === 1 ? 1 : -1) / (k * k)),
  saw: (k) => (k % 2 === 0 ? -1 : 1) / k,
  square: (k) => (k % 2) / k,
};

/** Harmonics 1 to `count`, to a free scale. */
export function harmonicsOf(waveform: Waveform, count: number): Harmonics {
  const cos = new Float64Array(count + 1);
  const sin = new Float64Array(count + 1);
  if (typeof waveform === 'string') {
    for (let k = 1; k <= count; k++) sin[k] = NAMED_SERIES[waveform](k);
  } else if ('harmonics' in waveform) {
    sin.set(waveform.harmonics.slice(0, count), 1);
  } else {
    // A plain DFT, since a cycle's length is seldom the power of two that fft.js needs.
    const { cycle } = waveform;
    const { length } = cycle;
    const cosines = Float64Array.from(cycle, (_, n) => cosine((2 * Math.PI * n) / length));
    const sines = Float64Array.from(cycle, (_, n) => sine((2 * Math.PI * n) / length));
    for (let k = 1; k <= Math.min(count, length / 2); k++) {
      const weight = 2 * k === length ? 0.5 : 1;
      for (let n = 0, angle = 0; n < length; n++, angle = (angle + k) % length) {
        cos[k] += weight * cycle[n] * cosines[angle];
        sin[k] += weight * cycle[n] * sines[angle];
      }
    }
  }
  return { cos, sin };
}

/** A transform of `size` points (a power of two) that gives the same bits in every engine. */
export function portableFft(size: number): FFT {
  const fft = new FFT(size);
  // fft.js fills this with Math.cos and Math.sin, whose last bit can tip a table's entry over a tie.
  const { table } = fft;
  for (let k = 0; k < table.length; k += 2) {
    const angle = (Math.PI * k) / size;
    table[k] = cosine(angle);
    table[k + 1] = -sine(angle);
  }
  return fft;
}

/** The sum of harmonics 1 to `top`, which is below half the transform's size, at that many points. */
export function sumHarmonics({ cos, sin }: Harmonics, top: number, fft: FFT): Float64Array {
  const { size } = fft;
  const spectrum = new Float64Array(2 * size);
  for (let k = 1; k <= top; k++) {
    spectrum[2 * k] = cos[k];
    spectrum[2 * k + 1] = -sin[k];
  }
  const signal = new Float64Array(2 * size);
  fft.inverseTransform(signal, spectrum);
  return new Float64Array(size).map((_, n) => signal[2 * n]);
}

/** One cycle at another length: straight lines between its samples, averaged where several share a point. */
export function resampleCycle(cycle: ArrayLike<number>, size: number): Float64Array {
  const { length } = cycle;
  const stride = length / size;
  const probes = Math.ceil(stride);
  return new Float64Array(size).map((_, k) => {
    let sum = 0;
    for (let probe = 0; probe < probes; probe++) {
      const position = length + (k + (probe + 0.5) / probes - 0.5) * stride;
      const whole = Math.floor(position);
      const left = cycle[whole % length];
      sum += left + (cycle[(whole + 1) % length] - left) * (position - whole);
    }
    return sum / probes;
  });
}

/** One cycle at `size` points (a power of two), to a free scale and with no band limit. */
export function sampleWaveform(waveform: Waveform, size: number): Float64Array {
  if (typeof waveform === 'string') {
    return new Float64Array(size).map((_, k) => NAMED_SHAPES[waveform](k / size));
  }
  if ('cycle' in waveform) return resampleCycle(waveform.cycle, size);
  const top = Math.min(waveform.harmonics.length, size / 2 - 1);
  return sumHarmonics(harmonicsOf(waveform, top), top, portableFft(size));
}
