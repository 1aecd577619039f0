import FFT from 'fft.js';
import { quantile } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { angleOf, LocalOscillator, type Phasor, powerOf, relativeTo } from './local-oscillator.ts';
import type { Tape } from './tape.ts';

const RING = 8192;
const STEPS_A_RUN = 32;
const SLICES = 16;

/** Stretches of `width` samples, the first at sample `from` and the others `spacing` apart. */
export interface Windows {
  from: number;
  spacing: number;
  count: number;
  width: number;
}

/** One tone, mixed down once and kept as running sums, so that a filter of any length costs the same. */
export class Baseband {
  /** It may be changed to follow a drift. What is mixed already stays as it is. */
  frequency: Hertz;
  private readonly oscillator: LocalOscillator;
  private readonly i = new Float64Array(RING);
  private readonly q = new Float64Array(RING);
  private readonly mixedWith = new Float64Array(RING);
  private readonly fft = new FFT(SLICES);
  /** The steps that the sums are known at. */
  private first = 0;
  private last = -Infinity;

  /** It remembers RING steps of `step` samples, and needs two steps of tape to each side of what is asked. */
  constructor(
    tape: Tape,
    private readonly clock: Hertz,
    frequency: Hertz,
    private readonly step: number,
  ) {
    this.oscillator = new LocalOscillator(tape, clock);
    this.frequency = frequency;
  }

  /** The tone's amplitude in each window. The windows' edges slope over `taper` spacings, against neighbours. */
  envelope({ from, spacing, count, width }: Windows, taper: number): Float64Array {
    const start = from - ((taper - 1) * spacing) / 2;
    this.cover(start, start + (count + taper - 2) * spacing + width);
    const [i, q] = [this.i, this.q].map((sums) => {
      const running = new Float64Array(count + taper);
      for (let k = 1; k < running.length; k++) {
        const at = start + (k - 1) * spacing;
        running[k] = running[k - 1] + this.sumAt(sums, at + width) - this.sumAt(sums, at);
      }
      return running;
    });
    const amplitudes = new Float64Array(count);
    for (let k = 0; k < count; k++)
      amplitudes[k] = Math.sqrt((i[k + taper] - i[k]) ** 2 + (q[k + taper] - q[k]) ** 2) / (taper * width);
    return amplitudes;
  }

  /**
   * The tone's true frequency, from how its phase moves between two halves of `width` samples at each start.
   * The starts lie within the last envelope. The weight is the power that the answer rests on.
   */
  measure(starts: number[], width: number): { frequency: Hertz; weight: number } {
    const half = (from: number): Phasor => ({
      i: this.sumAt(this.i, from + width / 2) - this.sumAt(this.i, from),
      q: this.sumAt(this.q, from + width / 2) - this.sumAt(this.q, from),
    });
    const total = { i: 0, q: 0 };
    for (const start of starts) {
      const turn = relativeTo(half(start + width / 2), half(start));
      const retuning =
        this.frequency - this.mixedWith[Math.round((start + width / 2) / this.step) & (RING - 1)];
      const angle = (Math.PI * retuning * width) / this.clock;
      const { i, q } = relativeTo(turn, { i: Math.cos(angle), q: Math.sin(angle) });
      total.i += i;
      total.q += q;
    }
    const frequency = this.frequency + (angleOf(total) * this.clock) / (Math.PI * width);
    return { frequency, weight: Math.sqrt(powerOf(total)) };
  }

  /** The strongest power near the tone between two samples, over the median beside it. It is about 4 in noise. */
  contrast(from: number, to: number): number {
    this.cover(from, to);
    const length = (to - from) / SLICES;
    const slices = Array.from({ length: 2 * SLICES }, (_, place) => {
      const [k, sums] = [place >> 1, place & 1 ? this.q : this.i];
      const window = Math.sin((Math.PI * (k + 0.5)) / SLICES);
      const start = from + k * length;
      return window * (this.sumAt(sums, start + length) - this.sumAt(sums, start));
    });
    const bins = this.fft.createComplexArray();
    this.fft.transform(bins, slices);
    const powers = Array.from({ length: SLICES }, (_, k) => bins[2 * k] ** 2 + bins[2 * k + 1] ** 2);
    // Slices shorter than a step are interpolated, which empties the outer bins.
    const reach = Math.max(3, (to - from) / this.step / 2);
    const beside = powers.filter((_, k) => k > 1 && k < SLICES - 1 && Math.min(k, SLICES - k) <= reach);
    return Math.max(...powers) / quantile(beside, 0.5);
  }

  private sumAt(sums: Float64Array, sample: number): number {
    const place = sample / this.step;
    const index = Math.floor(place);
    const before = sums[index & (RING - 1)];
    return before + (place - index) * (sums[(index + 1) & (RING - 1)] - before);
  }

  private cover(from: number, to: number): void {
    const { oscillator, step, i, q } = this;
    const [first, last] = [Math.floor(from / step), Math.floor(to / step) + 1];
    if (first < Math.max(this.first, this.last - RING + 1) || first > this.last)
      this.first = this.last = first;
    oscillator.tune(this.frequency);
    while (this.last < last) {
      const end = Math.min(last, this.last + STEPS_A_RUN);
      oscillator.run(this.last * step, end * step);
      for (; this.last < end; this.last++) {
        const mixed = oscillator.mix(this.last * step, (this.last + 1) * step);
        const [before, after] = [this.last & (RING - 1), (this.last + 1) & (RING - 1)];
        i[after] = i[before] + mixed.i;
        q[after] = q[before] + mixed.q;
        this.mixedWith[before] = this.frequency;
      }
    }
  }
}
