import { mean } from '../base/statistics.ts';
import { type Modem, toneOf } from '../modulation/modem.ts';
import { PREAMBLE_CHIPS, preambleChips } from '../modulation/packet.ts';
import { type Fit, LocalOscillator } from './local-oscillator.ts';
import { angleOf, magnitudeOf, type Phasor, phasorSum, powerOf, relativeTo } from './phasor.ts';
import type { SampleBuffer } from './sample-buffer.ts';
import { StepCache } from './step-cache.ts';
import type { Acquisition } from './tracker.ts';

/** Alignments tried in each symbol, and the steps kept: enough for a search's 128 symbols. */
const [STEPS, CACHED_STEPS] = [8, 1024];
/** Of the power. It keeps the rounding errors of a steady tone from counting as a pattern. */
const LEAST_SPREAD = 1e-6;
/** Noise passes this now and then. Training on the preamble is the strict test. */
const LEAST_CORRELATION = 0.4;

interface Correlation {
  sum: Phasor;
  /** From 0 to 1, whatever the level. */
  coefficient: number;
}

/** Pearson's correlation of values with a pattern of ±1 that is all but balanced. */
export function correlate(pattern: number[], valueAt: (chip: number) => Phasor): Correlation {
  const sum = { i: 0, q: 0 };
  const total = { i: 0, q: 0 };
  let [power, balance] = [0, 0];
  pattern.forEach((sign, chip) => {
    const value = valueAt(chip);
    sum.i += sign * value.i;
    sum.q += sign * value.q;
    total.i += value.i;
    total.q += value.q;
    power += powerOf(value);
    balance += sign;
  });
  const count = pattern.length;
  sum.i -= (balance * total.i) / count;
  sum.q -= (balance * total.q) / count;
  const spread = Math.max(power - powerOf(total) / count, LEAST_SPREAD * power);
  return { sum, coefficient: Math.sqrt(powerOf(sum) / (count * spread)) || 0 };
}

/** Slides along the samples until they look like the preamble, at any level, phase or small frequency offset. */
export class PreambleSearch {
  private readonly pattern: number[];
  /** The tones of the preamble's 0 and 1. Except in FSK they are one tone. */
  private readonly tones: StepCache<Fit>[];
  private readonly chips: StepCache<Phasor>;

  constructor(
    readonly modem: Modem,
    buffer: SampleBuffer,
  ) {
    const { family, period, extremes, channels } = modem;
    const step = period / STEPS;
    this.tones = extremes.slice(family === 'fsk' ? 0 : 1).map((symbol) => {
      const oscillator = new LocalOscillator(buffer);
      return new StepCache(step, CACHED_STEPS, (from) =>
        oscillator.measure(toneOf(modem, channels[0], symbol), from, from + period),
      );
    });
    this.chips = new StepCache(step, CACHED_STEPS, (_, index) => this.chipAt(index));
    const signs = preambleChips(modem).map((chip) => 2 * chip - 1);
    this.pattern = family === 'psk' ? signs.slice(1).map((sign, k) => sign * signs[k]) : signs;
  }

  /** The likely preambles that start between two samples. The buffer must hold each, and four symbols more. */
  *between(from: number, to: number): Generator<Acquisition> {
    const { step } = this.chips;
    for (let index = Math.ceil(from / step); index * step < to; index++) {
      const { sum, coefficient } = this.correlationAt(index);
      if (coefficient < LEAST_CORRELATION || sum.i < -Math.abs(sum.q)) continue;
      const heights = Array.from({ length: STEPS + 2 }, (_, k) =>
        magnitudeOf(this.correlationAt(index - 1 + k).sum),
      );
      const [before, peak, after] = heights;
      if (peak < Math.max(...heights)) continue;
      // The correlation is a triangle, whose tip lies toward the higher neighbour.
      const fraction = (after - before) / (2 * (peak - Math.min(before, after))) || 0;
      const turn = this.modem.family === 'psk' ? sum : this.totalTurn(index);
      const offset = (angleOf(turn) * this.modem.baud) / (2 * Math.PI);
      yield { start: (index + fraction) * step, level: this.levelAt(index), offset };
    }
  }

  /** For PSK, the change of phase into the next symbol, which a frequency offset only turns. */
  private chipAt(index: number): Phasor {
    if (this.modem.family === 'psk') return this.turnAt(index);
    const [first, second] = this.tones.map((tone) => tone.at(index).strength);
    return { i: second === undefined ? first : second - first, q: 0 };
  }

  private turnAt(index: number): Phasor {
    return relativeTo(this.tones[0].at(index + STEPS), this.tones[0].at(index));
  }

  /** ASK's phase moves only by the offset. FSK has no use for this. */
  private totalTurn(index: number): Phasor {
    const turns = Array.from({ length: PREAMBLE_CHIPS - 1 }, (_, chip) => this.turnAt(index + chip * STEPS));
    return phasorSum(turns);
  }

  private correlationAt(index: number): Correlation {
    return correlate(this.pattern, (chip) => this.chips.at(index + chip * STEPS));
  }

  private levelAt(index: number): number {
    const one = this.tones[this.tones.length - 1];
    const ones = preambleChips(this.modem).flatMap((bit, chip) => (bit === 1 ? chip : []));
    return mean(ones.map((chip) => one.at(index + chip * STEPS).strength));
  }
}
