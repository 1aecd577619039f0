import FFT from 'fft.js';
import { median } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { LocalOscillator } from './local-oscillator.ts';
import { angleOf, magnitudeOf, type Phasor, phasorSum, relativeTo, unitAt } from './phasor.ts';
import type { SampleBuffer } from './sample-buffer.ts';

/** In steps. It holds the longest search, Morse's 480 periods of 16 steps. */
const RING = 8192;
/** Steps mixed in one run of the oscillator, which keeps its buffers small. */
const STEPS_A_RUN = 32;
/** The points of the FFT in `contrast`, and the fewest bins to each side that its median reaches. */
const [SLICES, LEAST_REACH] = [16, 3];

/** Stretches of `width` samples, the first at sample `from` and the others `spacing` apart. */
interface Windows {
  from: number;
  spacing: number;
  count: number;
  width: number;
}

/** One tone, mixed down once and kept as running sums, so that a filter of any length costs the same. */
export class Baseband {
  private readonly oscillator: LocalOscillator;
  private readonly i = new Float64Array(RING);
  private readonly q = new Float64Array(RING);
  private readonly mixedWith = new Float64Array(RING);
  private readonly fft = new FFT(SLICES);
  /** The steps that the sums are known at. */
  private first = 0;
  private last = -Infinity;

  /** It needs two steps of samples to each side of what is asked. */
  constructor(
    readonly buffer: SampleBuffer,
    /** It may be changed to follow a drift. What is mixed already stays as it is. */
    public frequency: Hertz,
    private readonly step: number,
  ) {
    this.oscillator = new LocalOscillator(buffer);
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
    const { clock } = this.buffer;
    const turns = starts.map((start) => {
      const middle = start + width / 2;
      const retuning = this.frequency - this.mixedWith[Math.round(middle / this.step) & (RING - 1)];
      return relativeTo(relativeTo(half(middle), half(start)), unitAt((Math.PI * retuning * width) / clock));
    });
    const total = phasorSum(turns);
    const frequency = this.frequency + (angleOf(total) * clock) / (Math.PI * width);
    return { frequency, weight: magnitudeOf(total) };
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
    const reach = Math.max(LEAST_REACH, (to - from) / this.step / 2);
    const beside = powers.filter((_, k) => k > 1 && k < SLICES - 1 && Math.min(k, SLICES - k) <= reach);
    return Math.max(...powers) / median(beside);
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
