import FFT from 'fft.js';
import { dot, sum } from '../base/statistics.ts';

/** Sidelobes lie below −200 dB, and the main lobe ends 9 bins from a tone. */
const KAISER_BETA = 28;
const BELOW_ROUNDING = 1e-17;

function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > BELOW_ROUNDING * total; k++) {
    term *= (x / (2 * k)) ** 2;
    total += term;
  }
  return total;
}

export function kaiserWindow(length: number): Float64Array {
  return new Float64Array(length).map((_, n) =>
    besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * n) / length - 1) ** 2)),
  );
}

/** Overwrites `signal` with its bins' squared magnitudes: from 0 to clock/2, or for interleaved I/Q from −clock/2 up. */
export function squaredBins(
  fft: FFT,
  signal: Float64Array,
  scratch: Float64Array,
  iq: boolean,
): Float64Array {
  const { size } = fft;
  if (iq) fft.transform(scratch, signal);
  else fft.realTransform(scratch, signal);
  const squares = signal.subarray(0, iq ? size : size / 2 + 1);
  for (let bin = 0; bin < squares.length; bin++) {
    const k = iq ? (bin + size / 2) % size : bin;
    squares[bin] = scratch[2 * k] ** 2 + scratch[2 * k + 1] ** 2;
  }
  return squares;
}

/** Power in each bin, scaled so that the bins of a tone of amplitude a add up to a². DC is removed. */
export class Periodogram {
  /** The window's noise bandwidth, in bins. */
  readonly noiseBandwidth: number;
  private readonly window: Float64Array;
  private readonly windowSum: number;
  private readonly fft: FFT;
  private readonly signal: Float64Array;
  private readonly transform: Float64Array;

  /** `points` is a power of two. */
  constructor(points: number) {
    this.window = kaiserWindow(points);
    this.windowSum = sum(this.window);
    this.noiseBandwidth = (points * dot(this.window, this.window)) / this.windowSum ** 2;
    this.fft = new FFT(points);
    this.signal = new Float64Array(2 * points);
    this.transform = new Float64Array(2 * points);
  }

  /** Of one channel, or of I and Q. The array is reused. */
  powers(record: ArrayLike<number>[]): Float64Array {
    const { window, windowSum, signal, transform } = this;
    const points = window.length;
    const iq = record.length === 2;
    record.forEach((samples, part) => {
      let weighted = 0;
      for (let n = 0; n < points; n++) weighted += (samples[n] - samples[0]) * window[n];
      const mean = samples[0] + weighted / windowSum;
      for (let n = 0; n < points; n++) signal[record.length * n + part] = (samples[n] - mean) * window[n];
    });
    const scale = (iq ? 1 : 4) / (windowSum ** 2 * this.noiseBandwidth);
    const powers = squaredBins(this.fft, signal, transform, iq);
    for (let bin = 0; bin < powers.length; bin++) {
      const unpaired = !iq && (bin === 0 || bin === points / 2);
      powers[bin] *= unpaired ? scale / 2 : scale;
    }
    return powers;
  }
}

let latest: { points: number; periodogram: Periodogram } | undefined;

/** Keeps the last one made, since a long window is slow to build. */
export function periodogramFor(points: number): Periodogram {
  if (latest?.points !== points) latest = { points, periodogram: new Periodogram(points) };
  return latest.periodogram;
}
