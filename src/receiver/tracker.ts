import { clamp } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import type { Slot } from '../modulation/hopping.ts';
import type { Modem } from '../modulation/modem.ts';
import type { SymbolReading } from './listener.ts';

/** What the search for the preamble has found. */
export interface Acquisition {
  start: number;
  /** The amplitude of a symbol at full level. */
  level: number;
  offset: Hertz;
}

export interface Decision {
  symbol: number;
  /** Rises with the likelihood of the preamble's 1 over its 0. */
  soft: number;
  /** Relative to a symbol at full level. */
  power: number;
  reading: SymbolReading | undefined;
}

/** A tracker follows a fade by this share a symbol: slowly, so that noise averages out. */
export const LEVEL_RATE = 1 / 64;

/**
 * A loop's gain is `scale / (count + headStart)` at first, as in a running mean, so that it pulls in fast.
 * It settles at `steady`, which lets little noise in.
 */
export interface Gain {
  scale: number;
  headStart: number;
  steady: number;
}

export function gainAt({ scale, headStart, steady }: Gain, count: number): number {
  return Math.max(steady, scale / (count + headStart));
}

const TIMING: Gain = { scale: 1.5, headStart: 8, steady: 0.015 };
/** It damps the loop critically. */
const DRIFT_GAIN = TIMING.steady ** 2 / 4;
/** Far more than two clocks differ by. It only keeps noise from winding the loop up. */
const MOST_RATE_ERROR = 0.01;

/** Follows one packet's carrier, level and timing. The symbol clock is a second-order loop. */
export abstract class Tracker {
  /** The first sample of the next symbol. */
  start: number;
  /** How far the carrier loop has moved from the modem's frequencies. */
  abstract readonly offset: Hertz;
  protected level: number;
  protected count = 0;
  private drift = 0;

  constructor(
    readonly modem: Modem,
    { start, level }: Acquisition,
  ) {
    this.start = start;
    this.level = level;
  }

  /** Takes the next symbol. It needs two periods of samples more. */
  abstract step(slot: Slot, displayed: boolean, known?: number): Decision;

  /** Moves on one symbol. `lateness` is how many samples after `start` this one seems to have begun. */
  protected advance(lateness: number): void {
    const { period } = this.modem;
    const error = clamp(lateness, -period, period);
    const most = MOST_RATE_ERROR * period;
    this.drift = clamp(this.drift + DRIFT_GAIN * error, -most, most);
    this.start += period + this.drift + gainAt(TIMING, ++this.count) * error;
  }
}
