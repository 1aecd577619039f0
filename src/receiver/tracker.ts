import type { Hertz } from '../core/words.ts';
import type { Slot } from '../modulation/hopping.ts';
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

/** Follows one packet's carrier and timing. */
export interface Tracker {
  readonly timing: TimingLoop;
  /** How far the carrier loop has moved from the modem's frequencies. */
  readonly offset: Hertz;
  /** Takes the next symbol. It needs the tape to hold two periods more. */
  step(slot: Slot, known?: number): Decision;
}

const SLOWEST_TIMING = 0.015;
const MOST_RATE_ERROR = 0.01;

/** A second-order loop for the symbol clock. It starts wide, and narrows as the symbols go by. */
export class TimingLoop {
  /** The first sample of the next symbol. */
  start: number;
  private drift = 0;
  private count = 0;

  constructor(
    start: number,
    private readonly period: number,
  ) {
    this.start = start;
  }

  /** Moves on one symbol. `lateness` is how many samples after `start` this one seems to have begun. */
  advance(lateness: number): void {
    const { period } = this;
    const error = Math.max(-period, Math.min(period, lateness));
    const most = MOST_RATE_ERROR * period;
    this.drift = Math.max(-most, Math.min(most, this.drift + (SLOWEST_TIMING ** 2 / 4) * error));
    this.start += period + this.drift + Math.max(SLOWEST_TIMING, 1.5 / (++this.count + 8)) * error;
  }
}
