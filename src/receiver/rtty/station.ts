import { mean, quantile, sum } from '../../base/statistics.ts';
import type { Hertz } from '../../core/words.ts';
import type { Baseband } from '../baseband.ts';
import { CHARACTER_BITS, type Envelopes, frame, leansOf, STEPS } from './framer.ts';

/** Steps over which a bit's filter slopes. It costs 0.1 dB, and keeps a neighbouring station out. */
const TAPER = 2;
/** The two bits around a start edge have at least this share of a character's power, unless it is made up. */
const LEAST_EDGE_POWER = 0.3;
/** A bit straddles an edge if the tone that is off has this share of the other's power, and so many times its usual. */
const STRADDLE = { share: 0.15, overUsual: 8 };
/** In bits a neper. A slow filter can blur a few fast characters into a good fit, but not into clear ones. */
const CLEARNESS_WEIGHT = 0.5;
/** In bits. At a faster rate, LTRS reads nearly as well as V, but stations do not idle on V. */
const IDLE_WEIGHT = 0.3;
/** Reading follows a signal deep into a fade. Comparing guesses must not be swayed by the noise around it. */
const FAINT_SHARE = { reading: 0.05, comparing: 0.6 };

export interface Character {
  /** The first sample of its start bit. */
  at: number;
  /** From the start bit to the stop bit, as they were heard. */
  bits: number[];
  /** The mean power of the tones that were on. */
  power: number;
  /** The same for the weaker tone alone, and for the weakest bit. */
  weaker: number;
  weakest: number;
  /** Its power over the power of the tones that were off. It is about 3.5 in noise. */
  clarity: number;
  /** Whether a bit holds much of both tones, far above the noise: a sign of the wrong rate or polarity. */
  straddles: boolean;
  /** Whether it has a real start bit and stop bit. */
  framed: boolean;
}

/** LTRS, which amateurs send while they have nothing to say. */
export const isIdle = ({ bits }: Pick<Character, 'bits'>): boolean => bits.lastIndexOf(0) === 0;

export interface Copy {
  characters: Character[];
  /** The samples' worth of signal that this reading explains, to compare with others of the same stretch. */
  fit: number;
}

/** One guess at a teleprinter signal: its two tones, which of them is mark, and its rate. */
export class Station {
  readonly tones: [space: Baseband, mark: Baseband];
  readonly period: number;
  /** Steps from one start bit to the next while it sends without pause; 0 until that is known. */
  private rhythm = 0;

  constructor(
    tones: Station['tones'],
    readonly baud: number,
    clock: Hertz,
  ) {
    this.tones = tones;
    this.period = clock / baud;
  }

  get reverse(): boolean {
    return this.tones[1].frequency < this.tones[0].frequency;
  }

  /** The characters that lie whole between two samples. `anchor` is the start of one that is known. */
  copy(from: number, to: number, purpose: keyof typeof FAINT_SHARE, anchor?: number): Copy {
    const { period } = this;
    const spacing = period / STEPS;
    const first = Math.ceil(from / spacing);
    const count = Math.max(0, Math.floor(to / spacing) - first - STEPS - TAPER);
    const windows = { from: first * spacing, spacing, count, width: period };
    const envelopes = this.tones.map((tone) => tone.envelope(windows, TAPER)) as Envelopes;
    const leans = leansOf(envelopes, FAINT_SHARE[purpose]);
    const { starts, fit } = frame(leans, this.rhythm, anchor && Math.round(anchor / spacing) - first);
    // Tones less than a baud apart pass each other's filters, which is no noise.
    const apart = (Math.PI * Math.abs(this.tones[1].frequency - this.tones[0].frequency)) / this.baud;
    const leak = apart < Math.PI ? (Math.sin(apart) / apart) ** 2 : 0;
    const heard = starts.map((start) => {
      const bits = Array.from({ length: CHARACTER_BITS }, (_, k) => Number(leans[start + k * STEPS] > 0));
      const [on, other] = [0, 1].map((flip) =>
        bits.map((bit, k) => envelopes[bit ^ flip][start + k * STEPS] ** 2),
      );
      return { start, bits, on, off: other.map((power, k) => Math.max(0, power - leak * on[k])) };
    });
    const characters = heard.map(({ start, bits, on, off }, k) => {
      const power = mean(on);
      const around = heard.slice(Math.max(0, k - 2), k + 3).flatMap((each) => each.off);
      const stray = STRADDLE.overUsual * quantile(around, 0.5);
      const edge = (envelopes[1][start - STEPS] ?? 0) ** 2 + envelopes[0][start] ** 2;
      return {
        at: (first + start) * spacing,
        bits,
        power,
        weaker: Math.min(...[0, 1].map((tone) => mean(on.filter((_, place) => bits[place] === tone)))),
        weakest: Math.min(...on),
        clarity: power / Math.max(mean(off), mean(around), power / 1e4),
        straddles: off.some((rest, place) => rest > Math.max(stray, STRADDLE.share * on[place])),
        framed: bits[0] === 0 && bits[CHARACTER_BITS - 1] === 1 && edge > LEAST_EDGE_POWER * power,
      };
    });
    const clearness = sum(
      characters.map(({ framed, clarity }) => (framed && clarity > 5 ? Math.log(clarity / 5) : 0)),
    );
    const idling = characters.filter((each) => each.framed && each.clarity > 5 && isIdle(each)).length;
    return { characters, fit: (fit + CLEARNESS_WEIGHT * clearness + IDLE_WEIGHT * idling) * period };
  }

  /** Learns the sender's stop bits, from characters that mostly follow each other at once. */
  learnRhythm(characters: Character[]): void {
    const gaps = characters
      .slice(1)
      .map(({ at }, k) => Math.round(((at - characters[k].at) * STEPS) / this.period));
    const usual = quantile(gaps, 0.5);
    const steady = gaps.filter((gap) => Math.abs(gap - usual) <= 2).length > Math.max(3, gaps.length / 2);
    this.rhythm = steady && usual < (CHARACTER_BITS + 2) * STEPS ? usual : 0;
  }

  /** The true frequencies of space and mark in some characters of the last copy. */
  measure(characters: Character[]): { frequency: Hertz; weight: number }[] {
    return this.tones.map((tone, sent) =>
      tone.measure(
        characters.flatMap(({ at, bits }) =>
          bits.flatMap((bit, k) => (bit === sent ? at + k * this.period : [])),
        ),
        this.period,
      ),
    );
  }

  /** Moves both tones alike by `share` of their error, since one of them may have faded. */
  steer(characters: Character[], share: number): void {
    const measured = this.measure(characters);
    const moment = sum(
      measured.map(({ frequency, weight }, k) => weight * (frequency - this.tones[k].frequency)),
    );
    const error = moment / sum(measured.map(({ weight }) => weight)) || 0;
    for (const tone of this.tones) tone.frequency += share * error;
  }
}
