import FFT from 'fft.js';
import type { Hertz } from '../core/words.ts';

/** Half the filter's length up to this clock. It grows with a higher one, and so stays flat from about 200 Hz upward. */
const DELAY = { samples: 383, clock: 48_000 };

/** Turns every frequency by a quarter of a cycle. The filter is long, so it is applied by overlap-save. */
export class HilbertFilter {
  /** In samples. */
  readonly delay: number;
  private readonly fft: FFT;
  private readonly response: Float64Array;
  /** A real block, its spectrum, and the complex result. */
  private readonly work: [Float64Array, Float64Array, Float64Array];

  constructor(clock: Hertz) {
    const delay = Math.round(DELAY.samples * Math.max(1, clock / DELAY.clock));
    // At least a third of each block is new.
    const size = 2 ** Math.ceil(Math.log2(3 * delay));
    const taps = new Float64Array(size);
    // Under a Blackman window. The even taps are 0.
    for (let lag = 1; lag <= delay; lag += 2) {
      const angle = (Math.PI * lag) / (delay + 1);
      taps[delay + lag] = (2 / (Math.PI * lag)) * (0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle));
      taps[delay - lag] = -taps[delay + lag];
    }
    this.delay = delay;
    this.fft = new FFT(size);
    this.response = new Float64Array(2 * size);
    this.fft.realTransform(this.response, taps);
    this.work = [taps, new Float64Array(2 * size), new Float64Array(2 * size)];
  }

  /** The result for each sample of `input` but the first and the last `delay`. */
  quadrature(input: Float64Array): Float64Array {
    const { fft, response } = this;
    const [block, spectrum, result] = this.work;
    const overlap = 2 * this.delay;
    const output = new Float64Array(input.length - overlap);
    for (let from = 0; from < output.length; from += block.length - overlap) {
      const part = input.subarray(from, from + block.length);
      block.fill(0, part.length).set(part);
      fft.realTransform(spectrum, block);
      for (let k = 0; k <= block.length; k += 2) {
        const real = spectrum[k] * response[k] - spectrum[k + 1] * response[k + 1];
        spectrum[k + 1] = spectrum[k] * response[k + 1] + spectrum[k + 1] * response[k];
        spectrum[k] = real;
      }
      fft.completeSpectrum(spectrum);
      fft.inverseTransform(result, spectrum);
      for (let n = overlap; n < part.length; n++) output[from + n - overlap] = result[2 * n];
    }
    return output;
  }
}
