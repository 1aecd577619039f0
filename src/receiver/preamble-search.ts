import { type Modem, toneOf } from '../modulation/modem.ts';
import { PREAMBLE_CHIPS, preambleChips } from '../modulation/packet.ts';
import { angleOf, type Fit, LocalOscillator, type Phasor, powerOf, relativeTo } from './local-oscillator.ts';
import { Scan } from './scan.ts';
import type { Tape } from './tape.ts';
import type { Acquisition } from './tracker.ts';

const STEPS = 8;
/** Noise passes this now and then. Training on the preamble is the strict test. */
const LEAST_LIKENESS = 0.4;

interface Correlation {
  sum: Phasor;
  /** From 0 to 1, whatever the level. */
  likeness: number;
}

/** Pearson's correlation of values with a pattern of ±1 that is all but balanced. */
export function correlate(pattern: number[], valueAt: (chip: number) => Phasor): Correlation {
  const [sum, total] = [
    { i: 0, q: 0 },
    { i: 0, q: 0 },
  ];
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
  // The floor keeps the rounding errors of a steady tone from counting as a pattern.
  const spread = Math.max(power - powerOf(total) / count, 1e-6 * power);
  return { sum, likeness: Math.sqrt(powerOf(sum) / (count * spread)) || 0 };
}

/** Slides along the tape until it looks like the preamble, at any level, phase or small frequency offset. */
export class PreambleSearch {
  private readonly pattern: number[];
  /** The tones of the preamble's 0 and 1. They are one tone but for FSK. */
  private readonly tones: Scan<Fit>[];
  private readonly chips: Scan<Phasor>;

  constructor(
    private readonly modem: Modem,
    tape: Tape,
  ) {
    const { family, period, extremes, channels, clock } = modem;
    const step = period / STEPS;
    this.tones = extremes.slice(family === 'fsk' ? 0 : 1).map((symbol) => {
      const oscillator = new LocalOscillator(tape, clock);
      return new Scan(step, (from) =>
        oscillator.measure(toneOf(modem, channels[0], symbol), from, from + period),
      );
    });
    this.chips = new Scan(step, (from) => this.chipAt(Math.round(from / step)));
    const signs = preambleChips(modem).map((chip) => 2 * chip - 1);
    this.pattern = family === 'psk' ? signs.slice(1).map((sign, k) => sign * signs[k]) : signs;
  }

  /** The likely preambles that start between two samples. The tape must hold each, and four symbols more. */
  *between(from: number, to: number): Generator<Acquisition> {
    const { step } = this.chips;
    for (let index = Math.ceil(from / step); index * step < to; index++) {
      const { sum, likeness } = this.correlationAt(index);
      if (likeness < LEAST_LIKENESS || sum.i < -Math.abs(sum.q)) continue;
      const heights = Array.from({ length: STEPS + 2 }, (_, k) =>
        Math.sqrt(powerOf(this.correlationAt(index - 1 + k).sum)),
      );
      const [before, peak, after] = heights;
      if (peak < Math.max(...heights)) continue;
      // The correlation is a triangle, whose tip lies toward the higher neighbour.
      const fraction = (after - before) / (2 * (peak - Math.min(before, after))) || 0;
      const offset =
        this.modem.family === 'psk'
          ? (angleOf(sum) * this.modem.baud) / (2 * Math.PI)
          : this.keyedOffset(index);
      yield { start: (index + fraction) * step, level: this.levelAt(index), offset };
    }
  }

  /** For PSK, the change of phase into the next symbol, which a frequency offset only turns. */
  private chipAt(index: number): Phasor {
    const [first, second] = this.tones;
    if (this.modem.family === 'psk') return this.turnAt(index);
    return {
      i: second ? second.at(index).strength - first.at(index).strength : first.at(index).strength,
      q: 0,
    };
  }

  private turnAt(index: number): Phasor {
    return relativeTo(this.tones[0].at(index + STEPS), this.tones[0].at(index));
  }

  /** ASK's phase moves only by the offset. FSK has no use for this. */
  private keyedOffset(index: number): number {
    const sum = { i: 0, q: 0 };
    for (let chip = 0; chip < PREAMBLE_CHIPS - 1; chip++) {
      const { i, q } = this.turnAt(index + chip * STEPS);
      sum.i += i;
      sum.q += q;
    }
    return (angleOf(sum) * this.modem.baud) / (2 * Math.PI);
  }

  private correlationAt(index: number): Correlation {
    return correlate(this.pattern, (chip) => this.chips.at(index + chip * STEPS));
  }

  private levelAt(index: number): number {
    const ones = preambleChips(this.modem).flatMap((bit, chip) =>
      bit === 1 ? [this.tones[this.tones.length - 1].at(index + chip * STEPS).strength] : [],
    );
    return ones.reduce((sum, strength) => sum + strength) / ones.length;
  }
}
