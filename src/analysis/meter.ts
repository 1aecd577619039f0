import { InputError, quote } from '../core/errors.ts';
import { checkField, checkRange } from '../core/fields.ts';
import { CLOCK_FIELD } from '../core/settings.ts';
import type { Hertz } from '../core/words.ts';
import { LOBE_BINS, LOBE_REACH, type Lobe, Lobes } from './lobes.ts';
import { decibels, type Measurement, unmeasured } from './measurement.ts';
import { type Periodogram, periodogramFor } from './periodogram.ts';
import { fitFrequency, wander } from './tone-fit.ts';

export const RECORD_LENGTHS = Array.from({ length: 11 }, (_, k) => 1024 << k);
const PEAKS_EXAMINED = 96;
const SPURS_LISTED = 32;
const THD_HARMONICS = [2, 3, 4, 5, 6];
/** A line above −20 dBc that is no harmonic is another tone rather than a spur. */
const SECOND_TONE = 0.01;
/** A phasor that strays by 2% is being keyed. */
const MOST_WANDER = 4e-4;

interface MeterOptions {
  clock: Hertz;
  points: number;
  iq: boolean;
  /** The amplitude that is 0 dBFS. The default is 1. */
  fullScale?: number;
  /** Makes the average a running one over about this many records. */
  averages?: number;
}

export function pointsProblem(points: unknown): string | undefined {
  if (RECORD_LENGTHS.includes(points as number)) return undefined;
  return `must be a power of two from 1024 to 1048576, not ${quote(points)}`;
}

/** Averages the spectra of records, and reads the figures of one steady tone from them. */
export class Meter {
  private readonly options: Required<MeterOptions>;
  private readonly periodogram: Periodogram;
  private readonly powers: Float64Array;
  /** The bin of 0 Hz. */
  private readonly origin: number;
  private records = 0;
  private lastRecord: ArrayLike<number>[] = [];
  private firstCarrier: Lobe | undefined;
  private changing = false;

  constructor({ clock, points, iq, fullScale = 1, averages = Number.POSITIVE_INFINITY }: MeterOptions) {
    const problem = pointsProblem(points);
    if (problem) throw new InputError(`points ${problem}`);
    checkField('clock', CLOCK_FIELD, clock);
    checkRange('fullScale', { min: 1e-100, max: 1e100 }, fullScale);
    this.options = { clock, points, iq, fullScale, averages };
    this.periodogram = periodogramFor(points);
    this.powers = new Float64Array(iq ? points : points / 2 + 1);
    this.origin = iq ? points / 2 : 0;
  }

  reset(): void {
    this.powers.fill(0);
    this.records = 0;
    this.firstCarrier = undefined;
    this.changing = false;
  }

  /** Adds `points` samples: one channel, or I and Q. */
  add(record: ArrayLike<number>[]): void {
    const powers = this.periodogram.powers(record);
    if (!Number.isFinite(powers[1])) throw new InputError('the samples hold NaN or an infinite value');
    this.records = Math.min(this.records + 1, this.options.averages);
    for (let bin = 0; bin < powers.length; bin++)
      this.powers[bin] += (powers[bin] - this.powers[bin]) / this.records;
    this.lastRecord = record;
    this.changing ||= this.differs(record, powers);
  }

  /** In dBFS, such that the peak of a tone reads its level. */
  spectrum(): { firstFrequency: Hertz; binWidth: Hertz; levels: Float32Array } {
    const { clock, points, fullScale } = this.options;
    const scale = this.periodogram.noiseBandwidth / fullScale ** 2;
    const levels = new Float32Array(this.powers.length).map((_, bin) => decibels(this.powers[bin] * scale));
    return { firstFrequency: this.cyclesAt(0) * clock, binWidth: clock / points, levels };
  }

  measurement(): Measurement {
    const { clock, points, iq, fullScale } = this.options;
    const { records } = this;
    const lobes = new Lobes(this.powers, iq, records);
    const carrier = lobes.takeHighest();
    if (carrier.power === 0)
      return unmeasured('silent', 'The record is silent, or holds only DC.', points, records);
    if (this.clearance(carrier) < LOBE_REACH && lobes.standsOut(carrier)) return this.tooFewCycles(carrier);

    // The carrier's lobe hides some noise, which counts too.
    const impurity = lobes.rest() + carrier.bins * lobes.floorNear(carrier.bin);
    const floor = lobes.floorNear(0, points);
    const peaks = lobes.takePeaks(PEAKS_EXAMINED);
    const strong = Math.max(SECOND_TONE * carrier.power, 8 * LOBE_BINS * floor);
    const secondTone = peaks.some((peak) => peak.power > strong && !this.isHarmonic(peak, carrier));
    if (this.changing || secondTone || !lobes.standsOut(carrier)) {
      return unmeasured(
        'unsteady',
        'This is not one steady tone: it may be a chord, keying, a fade or noise.',
        points,
        records,
      );
    }

    const spurs = peaks
      .filter((peak) => lobes.standsOut(peak))
      .sort((a, b) => b.power - a.power)
      .slice(0, SPURS_LISTED);
    // Noise is read at its tallest peak, where a marker would go.
    const tallest = peaks[0]?.power ?? 0;
    const sfdrIsNoiseFloor = spurs.length === 0 || tallest > spurs[0].power;
    const { distortion, noise } = this.splitHarmonics(carrier, impurity, floor);
    const sinad = decibels(carrier.power / impurity);
    return {
      ...unmeasured('ok', '', points, records),
      amplitude: Math.sqrt(carrier.power),
      frequency: this.cyclesAt(carrier.bin) * clock,
      level: decibels(carrier.power / fullScale ** 2),
      sfdr: decibels(carrier.power / (sfdrIsNoiseFloor ? tallest : spurs[0].power)),
      sinad,
      snr: decibels(carrier.power / noise),
      thd: decibels(distortion / carrier.power),
      enob: (sinad - 1.76) / 6.02,
      noiseFloor: decibels((floor * this.periodogram.noiseBandwidth) / carrier.power),
      sfdrIsNoiseFloor,
      spurs: spurs.map(({ bin, power }) => ({
        frequency: this.cyclesAt(bin) * clock,
        level: decibels(power / carrier.power),
      })),
      points,
      averages: records,
      warnings: sfdrIsNoiseFloor
        ? [
            `The largest "spur" is only the noise floor at ${points} points: a longer record reads a higher SFDR.`,
          ]
        : [],
    };
  }

  private cyclesAt(bin: number): number {
    return (bin - this.origin) / this.options.points;
  }

  /** Where a frequency in cycles/sample lands once it has aliased. */
  private binOf(cycles: number): number {
    const aliased = cycles - Math.floor(cycles + 0.5);
    return this.origin + this.options.points * (this.options.iq ? aliased : Math.abs(aliased));
  }

  /** Bins from the carrier to DC or, for a real signal, to clock/2, where it would meet its image. */
  private clearance({ bin }: Lobe): number {
    const fromDc = Math.abs(bin - this.origin);
    return this.options.iq ? fromDc : Math.min(fromDc, this.options.points / 2 - bin);
  }

  private isHarmonic(peak: Lobe, carrier: Lobe): boolean {
    for (let k = -17; k <= 17; k++) {
      if (Math.abs(this.binOf(k * this.cyclesAt(carrier.bin)) - peak.bin) < 1) return true;
    }
    return false;
  }

  /** Whether the tone moves within this record, or is not that of the first. */
  private differs(record: ArrayLike<number>[], powers: Float64Array): boolean {
    const lobes = new Lobes(powers, this.options.iq, 1);
    const carrier = lobes.takeHighest();
    this.firstCarrier ??= carrier;
    const first = this.firstCarrier;
    if (carrier.power === 0) return first.power > 0;
    // Spurs and noise shake a steady tone too, but only as far as their power allows.
    const allowed = Math.max(MOST_WANDER, (6 * lobes.rest()) / carrier.power);
    const moved =
      Math.abs(carrier.bin - first.bin) > 1 || (Math.sqrt(first.power / carrier.power) - 1) ** 2 > allowed;
    const segments = Math.min(16, Math.floor(this.clearance(carrier) / 5));
    return moved || (segments > 1 && wander(record, this.cyclesAt(carrier.bin), segments) > allowed);
  }

  private splitHarmonics(
    carrier: Lobe,
    impurity: number,
    floor: number,
  ): { distortion: number; noise: number } {
    const lobes = new Lobes(this.powers, this.options.iq, this.records);
    let hidden = lobes.takeHighest().bins;
    let distortion = 0;
    for (const k of THD_HARMONICS.flatMap((order) => (this.options.iq ? [order, -order] : order))) {
      const { power, bins } = lobes.take(Math.round(this.binOf(k * this.cyclesAt(carrier.bin))));
      distortion += power;
      hidden += bins;
    }
    return { distortion, noise: Math.min(impurity, lobes.rest() + hidden * floor) };
  }

  private tooFewCycles(carrier: Lobe): Measurement {
    const { clock, points } = this.options;
    const rough = Math.abs(this.cyclesAt(carrier.bin));
    const cycles = fitFrequency(this.lastRecord, rough - LOBE_REACH / points, rough + LOBE_REACH / points);
    const cause =
      rough < 0.25
        ? `${(Math.abs(cycles) * points).toFixed(1)} cycles are too few`
        : 'the tone is too near clock/2';
    const warning = `The record is too short: ${cause} for any figure but the frequency.`;
    return { ...unmeasured('short', warning, points, this.records), frequency: cycles * clock };
  }
}
