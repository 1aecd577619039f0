import { resolveSettings } from '../core/settings.ts';
import { buildDatapath } from '../core/waveform-table.ts';
import type { Hertz } from '../core/words.ts';
import { Oscillator } from '../kernel/oscillator.ts';
import type { Phasor } from './phasor.ts';
import type { SampleBuffer } from './sample-buffer.ts';

export const LO_BITS = 32;
const MODULUS = 2 ** LO_BITS;
const AMPLITUDE_BITS = 16;
const PEAK = 2 ** (AMPLITUDE_BITS - 1) - 1;

/** Added to the diagonal of `fit`'s equations, which keeps a stretch of one or two samples solvable. */
const RIDGE = 1e-4;

export interface Fit extends Phasor {
  /** The RMS that the tone explains, times √2: its amplitude, but fair to compare between frequencies. */
  strength: number;
}

/** A search tries many frequencies and drops them, so all take turns on one oscillator. */
let shared: Oscillator | undefined;

export function localFcw(frequency: Hertz, clock: Hertz): number {
  return Math.round((frequency / clock) * MODULUS) >>> 0;
}

/** The receiver's NCO, mixing the samples down to I and Q. Sample numbers are rounded. */
export class LocalOscillator {
  fcw = 0;
  private pcw = 0;
  private acc = 0;
  private cos = new Float64Array(0);
  private sin = new Float64Array(0);
  /** The samples that `cos` and `sin` hold. The accumulator stands at `to`. */
  private from = 0;
  private to = 0;

  constructor(private readonly buffer: SampleBuffer) {}

  /** Writes the FCW. The phase stays continuous at the end of the last run. */
  tune(frequency: Hertz): void {
    this.fcw = localFcw(frequency, this.buffer.clock);
  }

  /** Adds to the PCW. */
  turn(radians: number): void {
    this.pcw = (this.pcw + Math.round((radians / (2 * Math.PI)) * MODULUS)) >>> 0;
  }

  /** Renders a stretch, which may lie before or after the last. */
  run(start: number, end: number): void {
    const { fcw, pcw } = this;
    const [from, to] = [Math.round(start), Math.round(end)];
    if (this.cos.length < to - from)
      [this.cos, this.sin] = [0, 1].map(() => new Float64Array(2 * (to - from)));
    shared ??= new Oscillator(
      buildDatapath(resolveSettings({ accumulatorBits: LO_BITS, amplitudeBits: AMPLITUDE_BITS })),
    );
    shared.write({ fcw, pcw: (pcw + this.acc + Math.imul(from - this.to, fcw)) >>> 0, reset: true });
    this.acc = (this.acc + Math.imul(to - this.to, fcw)) >>> 0;
    shared.render(this.cos.fill(0, 0, to - from), this.sin.fill(0, 0, to - from), 0, to - from);
    this.from = from;
    this.to = to;
  }

  /**
   * Integrates and dumps a part of the last run. Solving for both parts at once, by least squares, takes out
   * the image at twice the carrier even where a symbol holds no whole number of cycles.
   */
  fit(start: number, end: number): Fit {
    const { cos, sin } = this;
    const { data, first } = this.buffer;
    const lead = this.from - first;
    const [from, to] = [Math.round(start) - this.from, Math.round(end) - this.from];
    let [xs, xc, ss, sc] = [0, 0, 0, 0];
    for (let n = from; n < to; n++) {
      xs += data[lead + n] * sin[n];
      xc += data[lead + n] * cos[n];
      ss += sin[n] * sin[n];
      sc += sin[n] * cos[n];
    }
    const whole = Math.max(1, to - from) * PEAK * PEAK;
    const cc = whole * (1 + RIDGE) - ss;
    ss += whole * RIDGE;
    const scale = PEAK / (ss * cc - sc * sc);
    const [i, q] = [(xs * cc - xc * sc) * scale, (xc * ss - xs * sc) * scale];
    return { i, q, strength: Math.sqrt(Math.max(0, (2 * PEAK * (i * xs + q * xc)) / whole)) };
  }

  /** The plain sums over a part of the last run: a steady tone adds its phasor for each sample. */
  mix(start: number, end: number): Phasor {
    const { cos, sin } = this;
    const { data, first } = this.buffer;
    const lead = this.from - first;
    let [i, q] = [0, 0];
    for (let n = Math.round(start) - this.from, to = Math.round(end) - this.from; n < to; n++) {
      i += data[lead + n] * sin[n];
      q += data[lead + n] * cos[n];
    }
    return { i: (2 * i) / PEAK, q: (2 * q) / PEAK };
  }

  /** Tunes, runs and fits. */
  measure(frequency: Hertz, start: number, end: number): Fit {
    this.tune(frequency);
    this.run(start, end);
    return this.fit(start, end);
  }

  /** The sum, over a part of the last run, of the tone `weight` times what the samples hold beyond `expected`. */
  correlateResidue(start: number, end: number, expected: Phasor, weight: Phasor): number {
    const { data, first } = this.buffer;
    let sum = 0;
    for (let n = Math.round(start); n < Math.round(end); n++) {
      const [sin, cos] = [this.sin[n - this.from] / PEAK, this.cos[n - this.from] / PEAK];
      sum += (data[n - first] - expected.i * sin - expected.q * cos) * (weight.i * sin + weight.q * cos);
    }
    return sum;
  }
}
