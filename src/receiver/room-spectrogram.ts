import { mean, quantile, sum } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { carrierOf, type Modem, toneOf } from '../modulation/modem.ts';
import { ROOM_SYNC, ROOM_TONES } from '../modulation/room.ts';
import { constellationOf } from './constellation.ts';
import { tuningRange } from './finder.ts';
import { type SymbolReading, traceEye } from './listener.ts';
import { localFcw } from './local-oscillator.ts';
import { Scan } from './scan.ts';
import { Spectrometer } from './spectrum.ts';
import type { Tape } from './tape.ts';

/** Spectra in each symbol. Each spans two symbols, which puts the neighbouring tones in its nulls. */
const STEPS = 2;
/** The weights of a symbol's own spectrum and of the next ones. Its echo fades apart from it, so each helps. */
const ECHO_WEIGHTS = [1, 1, 0.7, 0.5];
/** The spectrum this many steps before a symbol's holds none of it, but holds what was there already. */
const BEFORE = 4;
/** A tone's power over its surroundings counts up to `most`. Noise comes to about 0.6 on average. */
const SALIENCE = { most: 4, leastMean: 2.2 };

/** Where a frame lies. */
export interface Sync {
  start: number;
  /** From the modem's own frequencies. */
  offset: Hertz;
  /** The mean power of the sync's tones. */
  power: number;
}

/** Weighs `room`'s tones by their power alone. */
export class RoomSpectrogram {
  private readonly binWidth: Hertz;
  private readonly powers: Scan<Float64Array>;
  private readonly saliences: Scan<Float64Array>;
  /** The offsets worth trying, in bins. */
  private readonly lowest: number;
  private readonly offsets: number;

  constructor(
    private readonly modem: Modem,
    tape: Tape,
  ) {
    const { period, clock, channels, shift } = modem;
    const meter = new Spectrometer(clock, 2 * period);
    const [lowest, highest] = tuningRange(modem).map((carrier) => carrier - carrierOf(modem));
    const reach = (ROOM_TONES * shift) / 2;
    this.binWidth = meter.binWidth;
    this.lowest = Math.ceil(Math.max(lowest, reach - Math.min(...channels)) / meter.binWidth);
    this.offsets =
      Math.floor(Math.min(highest, clock / 2 - reach - Math.max(...channels)) / meter.binWidth) +
      1 -
      this.lowest;
    this.powers = new Scan(period / STEPS, (start) => meter.add(tape, start - period / 2), 128);
    this.saliences = new Scan(
      period / STEPS,
      (start) => this.salience(Math.round((start * STEPS) / period)),
      128,
    );
  }

  carrierOf({ offset }: Sync): Hertz {
    return carrierOf(this.modem) + offset;
  }

  /**
   * The strongest sync that starts between two samples, at any frequency within the tuning range. It is timed by
   * where its tones rise, since in a lively room they go on growing after the symbol has ended.
   */
  findSync(from: number, to: number): Sync | undefined {
    const { step } = this.powers;
    const bins = ROOM_SYNC.map((symbol, place) => Math.round(this.toneAt(place, symbol) / this.binWidth));
    let best: Sync | undefined;
    let steepest = 0;
    for (let index = Math.ceil(from / step); index * step <= to; index++) {
      const totals = new Float64Array(Math.max(0, this.offsets));
      for (const [place, bin] of bins.entries()) {
        const saliences = this.saliences.at(index + STEPS * place);
        for (let k = 0; k < totals.length; k++) totals[k] += saliences[bin + this.lowest + k];
      }
      for (let k = 0; k < totals.length; k++) {
        if (!(totals[k] > SALIENCE.leastMean * bins.length)) continue;
        const amplitudeAt = (offset: number, start = index): number =>
          mean(bins.map((bin, place) => Math.sqrt(this.powers.at(start + STEPS * place)[bin + offset] ?? 0)));
        const [below, peak, above] = [-1, 0, 1].map((side) => amplitudeAt(this.lowest + k + side));
        const rise = peak - amplitudeAt(this.lowest + k, index - STEPS);
        if (peak < Math.max(below, above) || rise <= steepest) continue;
        steepest = rise;
        const fraction = (above - below) / (2 * (2 * peak - below - above)) || 0;
        best = {
          start: index * step,
          offset: (this.lowest + k + fraction) * this.binWidth,
          power: peak ** 2,
        };
      }
    }
    return best;
  }

  /** For each value of a frame's symbol, the logarithm of how far its tone rises above what was there before. */
  likelihoods(sync: Sync, place: number): number[] {
    const start = sync.start + place * this.modem.period;
    const { step } = this.powers;
    const parts = ECHO_WEIGHTS.map((_, k) => this.tonePowers(sync, place, start + k * step));
    const powers = parts[0].map((_, symbol) =>
      sum(ECHO_WEIGHTS.map((weight, k) => weight * parts[k][symbol])),
    );
    const before = this.tonePowers(sync, place, start - BEFORE * step);
    const floor = quantile(powers, 0.5) + 0.01 * Math.max(...powers) + 1e-4 * sync.power;
    return powers.map((power, symbol) => Math.log1p(power / (floor + 2 * before[symbol])));
  }

  /** The point is the tones' directions weighed by their shares of the power, and the eye their mean place. */
  reading(sync: Sync, place: number): SymbolReading {
    const { modem } = this;
    const at = sync.start + place * modem.period;
    const weighed = (start: number, values: number[]): number => {
      const weights = this.tonePowers(sync, place, start).map((power) => power ** 2);
      return (
        sum(weights.map((weight, symbol) => weight * values[symbol])) /
        (sum(weights) + (sync.power / 50) ** 2)
      );
    };
    const likelihoods = this.likelihoods(sync, place);
    const symbol = likelihoods.indexOf(Math.max(...likelihoods));
    const directions = constellationOf(modem);
    const [i, q] = (['i', 'q'] as const).map((part) =>
      weighed(
        at,
        directions.map((direction) => direction[part]),
      ),
    );
    const places = modem.points.map(({ offset }) => (2 * offset) / (ROOM_TONES - 1));
    const eye = traceEye(at, modem.period, (start) => weighed(start, places));
    const fcw = localFcw(this.toneAt(place, symbol) + sync.offset, modem.clock);
    return { at, symbol, point: { i, q }, eye, fcw, offset: sync.offset };
  }

  private toneAt(place: number, symbol: number): Hertz {
    const { channels } = this.modem;
    return toneOf(this.modem, channels[place % channels.length], symbol);
  }

  /** The power of each tone in the band of a frame's symbol, for a symbol that starts at any sample. */
  private tonePowers({ offset }: Sync, place: number, start: number): number[] {
    const index = start / this.powers.step + 1e-6;
    const [earlier, later] = [0, 1].map((k) => this.powers.at(Math.floor(index) + k));
    return this.modem.points.map((_, symbol) => {
      const bin = Math.round((this.toneAt(place, symbol) + offset) / this.binWidth);
      return earlier[bin] + (index - Math.floor(index)) * (later[bin] - earlier[bin]) || 0;
    });
  }

  /** Each bin's power over the mean of a band around it and its own power before, so a steady tone has none. */
  private salience(index: number): Float64Array {
    const [powers, before] = [index, index - BEFORE].map((each) => this.powers.at(each));
    const reach = Math.round((ROOM_TONES * this.modem.shift) / 2 / this.binWidth);
    const saliences = new Float64Array(powers.length);
    let around = sum(powers.subarray(0, reach));
    for (let bin = 0; bin < powers.length; bin++) {
      if (bin + reach < powers.length) around += powers[bin + reach];
      if (bin >= reach) around -= powers[bin - reach];
      saliences[bin] =
        Math.min(SALIENCE.most, powers[bin] / (Math.abs(around) / (2 * reach) + before[bin])) || 0;
    }
    return saliences;
  }
}
