// Where on the tape the power lies, coarsely: enough to say which frequencies are worth listening to.
import FFT from 'fft.js';
import { quantile } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import type { Band } from './finder.ts';
import { Scan } from './scan.ts';
import type { Tape } from './tape.ts';

/** Below the strongest peak by more than this, a peak may be its sidelobe or a harmonic. */
const DYNAMIC_RANGE = 1e-4;
const MOST_TRIED = 60;

/** The most power that a Hann window leaks to so many resolutions from a tone, with 6 dB to spare. */
const skirt = (distance: number): number => (2 / (Math.PI * distance * (distance ** 2 - 1))) ** 2;

/** The power spectrum of one stretch of tape, under a Hann window. A full-scale tone gives 1. */
export class Spectrometer {
  readonly binWidth: Hertz;
  readonly resolution: Hertz;
  readonly length: number;
  readonly bins: number;
  private readonly window: Float64Array;
  private readonly fft: FFT;
  private readonly signal: Float64Array;
  private readonly transform: Float64Array;

  constructor(clock: Hertz, samples: number) {
    const length = Math.round(samples);
    const size = 2 ** Math.ceil(Math.log2(1.4 * length));
    this.length = length;
    this.binWidth = clock / size;
    this.resolution = clock / length;
    this.bins = size / 2 + 1;
    this.window = new Float64Array(length).map(
      (_, n) => (4 / length) * Math.sin((Math.PI * (n + 0.5)) / length) ** 2,
    );
    this.fft = new FFT(size);
    this.signal = new Float64Array(size);
    this.transform = new Float64Array(2 * size);
  }

  /** Adds the powers of the stretch that starts at sample `from`. */
  add({ data, first }: Tape, from: number, powers: Float64Array = new Float64Array(this.bins)): Float64Array {
    const { window, signal, transform } = this;
    const lead = Math.round(from) - first;
    for (let n = 0; n < window.length; n++) signal[n] = window[n] * data[lead + n];
    this.fft.realTransform(transform, signal);
    for (let bin = 0; bin < powers.length; bin++)
      powers[bin] += transform[2 * bin] ** 2 + transform[2 * bin + 1] ** 2;
    return powers;
  }
}

/** The sum of `count` power spectra. */
export class Spectrum {
  constructor(
    private readonly powers: Float64Array,
    private readonly meter: Spectrometer,
    private readonly count: number,
  ) {}

  /** High midway between two tones that each lie `reach` away. */
  paired(reach: Hertz): Spectrum {
    const { powers, meter, count } = this;
    const bins = Math.round(reach / meter.binWidth);
    const means = powers.map((_, bin) => Math.sqrt((powers[bin - bins] ?? 0) * (powers[bin + bins] ?? 0)));
    return new Spectrum(means, meter, count);
  }

  /** Up to `most` peaks, strongest first, that stand clear of the median within `reach` of them. */
  peaks([lowest, highest]: Band, reach: Hertz, most: number): Hertz[] {
    const { powers } = this;
    const { binWidth, resolution } = this.meter;
    const tops: number[] = [];
    const last = Math.min(powers.length - 2, Math.ceil(highest / binWidth));
    for (let bin = Math.max(1, Math.floor(lowest / binWidth)); bin <= last; bin++)
      if (powers[bin] > powers[bin - 1] && powers[bin] >= powers[bin + 1]) tops.push(bin);
    tops.sort((a, b) => powers[b] - powers[a]);
    const span = Math.round(reach / binWidth);
    const contrast = 1.1 + 4 / Math.sqrt(this.count) + 4 / this.count;
    const found: number[] = [];
    const isSidelobe = (bin: number): boolean =>
      found.some((top) => {
        const distance = (Math.abs(bin - top) * binWidth) / resolution;
        return distance > 2 && powers[bin] < skirt(distance) * powers[top];
      });
    for (const bin of tops.slice(0, MOST_TRIED)) {
      if (found.length === most || powers[bin] < DYNAMIC_RANGE * powers[tops[0]]) break;
      if (powers[bin] < contrast * quantile(powers.subarray(Math.max(0, bin - span), bin + span), 0.4))
        continue;
      if (!isSidelobe(bin)) found.push(bin);
    }
    return found.map((bin) => {
      const [below, top, above] = [-1, 0, 1].map((side) => Math.log(powers[bin + side]));
      return (bin + ((above - below) / (2 * (2 * top - below - above)) || 0)) * binWidth;
    });
  }
}

/** Spectra of stretches that overlap from one look to the next. Each block of tape is transformed once. */
export class Survey {
  private readonly meter: Spectrometer;
  private readonly blocks: Scan<Float64Array>;
  private readonly segments: number;

  /** Both lengths are in samples. The segment sets the resolution. */
  constructor(tape: Tape, clock: Hertz, segment: number, block: number) {
    const meter = new Spectrometer(clock, segment);
    const segments = Math.ceil((2 * block) / segment);
    const measure = (from: number): Float64Array => {
      const powers = new Float64Array(meter.bins);
      for (let k = 1; k <= segments; k++)
        meter.add(tape, from + (k * block) / segments - meter.length, powers);
      return powers;
    };
    this.meter = meter;
    this.segments = segments;
    this.blocks = new Scan(block, measure, 64);
  }

  /** Of the blocks that end after `from`, and not after `to`. */
  over(from: number, to: number): Spectrum {
    const { blocks, meter } = this;
    const total = new Float64Array(meter.bins);
    let count = 0;
    for (let index = Math.floor(from / blocks.step); (index + 1) * blocks.step <= to + 0.5; index++) {
      const powers = blocks.at(index);
      for (let bin = 0; bin < total.length; bin++) total[bin] += powers[bin];
      count += this.segments;
    }
    return new Spectrum(total, meter, count);
  }
}
