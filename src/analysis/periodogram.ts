import FFT from 'fft.js';

/** Sidelobes lie below −200 dB, and the main lobe ends 9 bins from a tone. */
const KAISER_BETA = 28;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

export function kaiserWindow(length: number): Float64Array {
  return new Float64Array(length).map((_, n) =>
    besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * n) / length - 1) ** 2)),
  );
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
    this.windowSum = this.window.reduce((sum, w) => sum + w);
    this.noiseBandwidth = (points * this.window.reduce((sum, w) => sum + w * w, 0)) / this.windowSum ** 2;
    this.fft = new FFT(points);
    this.signal = new Float64Array(2 * points);
    this.transform = new Float64Array(2 * points);
  }

  /** One channel gives the bins from 0 to clock/2; I and Q give those from −clock/2 up. The array is reused. */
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
    if (iq) this.fft.transform(transform, signal);
    else this.fft.realTransform(transform, signal);
    const scale = (iq ? 1 : 4) / (windowSum ** 2 * this.noiseBandwidth);
    // The signal has served its turn, so its place takes the result.
    const powers = signal.subarray(0, iq ? points : points / 2 + 1);
    for (let bin = 0; bin < powers.length; bin++) {
      const k = iq ? (bin + points / 2) % points : bin;
      const unpaired = !iq && (k === 0 || k === points / 2);
      powers[bin] = (transform[2 * k] ** 2 + transform[2 * k + 1] ** 2) * (unpaired ? scale / 2 : scale);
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
