import { mean, median, sum } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { carrierOf, type Modem, toneOf } from '../modulation/modem.ts';
import { ROOM_SYNC, ROOM_TONES } from '../modulation/room.ts';
import { type SymbolReading, traceEye } from './listener.ts';
import { localFcw } from './local-oscillator.ts';
import { constellationOf } from './phasor.ts';
import type { SampleBuffer } from './sample-buffer.ts';
import { tuningRange } from './search.ts';
import { parabolicPeak, Spectrometer } from './spectrum.ts';
import { StepCache } from './step-cache.ts';

/** Spectra in each symbol. Each spans two symbols, which puts the neighbouring tones in its nulls. */
const STEPS = 2;
/** The weights of a symbol's own spectrum and of the next ones. Its echo fades apart from it, so each helps. */
const ECHO_WEIGHTS = [1, 1, 0.7, 0.5];
/** The spectrum this many steps before a symbol's holds none of it, but holds what was there already. */
const BEFORE = 4;
/** A tone's power over its surroundings counts up to `most`. Noise comes to about 0.6 on average. */
const PROMINENCE = { most: 4, leastMean: 2.2 };
/**
 * A tone is weighed against the median of its band, plus these shares of the band's strongest tone, the sync's
 * power and its own power before. So leakage, silence and old echo do not count as signal.
 */
const FLOOR = { strongest: 0.01, sync: 1e-4, before: 2 };
/** Spectra that are kept: enough for a search's 44 symbols. */
const CACHED_STEPS = 128;
/** In the plots, tones this many times below the sync's power fall toward the middle. */
const PLOT_RANGE = 50;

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
  private readonly powers: StepCache<Float64Array>;
  private readonly prominences: StepCache<Float64Array>;
  /** The offsets worth trying, in bins. */
  private readonly lowest: number;
  private readonly offsets: number;

  constructor(
    private readonly modem: Modem,
    buffer: SampleBuffer,
  ) {
    const { period, clock, channels, shift } = modem;
    const meter = new Spectrometer(clock, 2 * period);
    const [lowest, highest] = tuningRange(modem).map((carrier) => carrier - carrierOf(modem));
    const reach = (ROOM_TONES * shift) / 2;
    this.binWidth = meter.binWidth;
    this.lowest = Math.ceil(Math.max(lowest, reach - Math.min(...channels)) / meter.binWidth);
    const top = Math.min(highest, clock / 2 - reach - Math.max(...channels));
    this.offsets = Math.floor(top / meter.binWidth) + 1 - this.lowest;
    const step = period / STEPS;
    this.powers = new StepCache(step, CACHED_STEPS, (start) => meter.add(buffer, start - period / 2));
    this.prominences = new StepCache(step, CACHED_STEPS, (_, index) => this.prominence(index));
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
        const prominences = this.prominences.at(index + STEPS * place);
        for (let k = 0; k < totals.length; k++) totals[k] += prominences[bin + this.lowest + k];
      }
      for (let k = 0; k < totals.length; k++) {
        if (!(totals[k] > PROMINENCE.leastMean * bins.length)) continue;
        const amplitudeAt = (offset: number, start = index): number =>
          mean(bins.map((bin, place) => Math.sqrt(this.powers.at(start + STEPS * place)[bin + offset] ?? 0)));
        const [below, peak, above] = [-1, 0, 1].map((side) => amplitudeAt(this.lowest + k + side));
        const rise = peak - amplitudeAt(this.lowest + k, index - STEPS);
        if (peak < Math.max(below, above) || rise <= steepest) continue;
        steepest = rise;
        const offset = (this.lowest + k + parabolicPeak([below, peak, above])) * this.binWidth;
        best = { start: index * step, offset, power: peak ** 2 };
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
    const floor = median(powers) + FLOOR.strongest * Math.max(...powers) + FLOOR.sync * sync.power;
    return powers.map((power, symbol) => Math.log1p(power / (floor + FLOOR.before * before[symbol])));
  }

  /** The point is the tones' directions weighed by their shares of the power, and the eye their mean place. */
  reading(sync: Sync, place: number): SymbolReading {
    const { modem } = this;
    const at = sync.start + place * modem.period;
    const weighed = (start: number, valueAt: (symbol: number) => number): number => {
      const weights = this.tonePowers(sync, place, start).map((power) => power ** 2);
      const total = sum(weights) + (sync.power / PLOT_RANGE) ** 2;
      return sum(weights.map((weight, symbol) => weight * valueAt(symbol))) / total;
    };
    const likelihoods = this.likelihoods(sync, place);
    const symbol = likelihoods.indexOf(Math.max(...likelihoods));
    const directions = constellationOf(modem);
    const point = { i: weighed(at, (k) => directions[k].i), q: weighed(at, (k) => directions[k].q) };
    const placeOf = (k: number): number => (2 * modem.points[k].offset) / (ROOM_TONES - 1);
    const eye = traceEye(at, modem.period, (start) => weighed(start, placeOf));
    const fcw = localFcw(this.toneAt(place, symbol) + sync.offset, modem.clock);
    return { at, symbol, point, eye, fcw, offset: sync.offset };
  }

  private toneAt(place: number, symbol: number): Hertz {
    const { channels } = this.modem;
    return toneOf(this.modem, channels[place % channels.length], symbol);
  }

  /** The power of each tone in the band of a frame's symbol, for a symbol that starts at any sample. */
  private tonePowers({ offset }: Sync, place: number, start: number): number[] {
    // Rounding must not put a start that lies on a step into the step before.
    const index = start / this.powers.step + 1e-6;
    const [earlier, later] = [0, 1].map((k) => this.powers.at(Math.floor(index) + k));
    return this.modem.points.map((_, symbol) => {
      const bin = Math.round((this.toneAt(place, symbol) + offset) / this.binWidth);
      return earlier[bin] + (index - Math.floor(index)) * (later[bin] - earlier[bin]) || 0;
    });
  }

  /** Each bin's power over the mean of a band around it and its own power before, so a steady tone has none. */
  private prominence(index: number): Float64Array {
    const [powers, before] = [index, index - BEFORE].map((each) => this.powers.at(each));
    const reach = Math.round((ROOM_TONES * this.modem.shift) / 2 / this.binWidth);
    const prominences = new Float64Array(powers.length);
    let around = sum(powers.subarray(0, reach));
    for (let bin = 0; bin < powers.length; bin++) {
      if (bin + reach < powers.length) around += powers[bin + reach];
      if (bin >= reach) around -= powers[bin - reach];
      prominences[bin] =
        Math.min(PROMINENCE.most, powers[bin] / (Math.abs(around) / (2 * reach) + before[bin])) || 0;
    }
    return prominences;
  }
}
