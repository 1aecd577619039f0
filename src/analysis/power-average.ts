import { InputError } from '../base/errors.ts';
import type { Signal } from '../base/signal.ts';
import type { Hertz } from '../core/words.ts';
import { Lobes } from './lobes.ts';
import { decibels, type Spectrum } from './measurement.ts';
import { type Periodogram, periodogramFor } from './periodogram.ts';

/** Past this many records, they overlap by half rather than by three quarters, which halves the work. */
const MANY_RECORDS = 256;

/** Where a frequency in cycles/sample lands once it has aliased. */
export function aliased(cycles: number, iq: boolean): number {
  const folded = cycles - Math.floor(cycles + 0.5);
  return iq ? folded : Math.abs(folded);
}

/** Cycles/sample from a tone to DC or, for a real signal, to clock/2, where it would meet its image. */
export function clearance(cycles: number, iq: boolean): number {
  return iq ? Math.abs(cycles) : Math.min(cycles, 0.5 - cycles);
}

/** The mean power spectrum of some records. */
export class PowerAverage {
  readonly powers: Float64Array;
  readonly periodogram: Periodogram;
  /** How many records there are in it. */
  averages = 0;
  /** How many independent records the overlapping ones amount to. */
  independent = Number.POSITIVE_INFINITY;

  constructor(
    readonly points: number,
    readonly iq: boolean,
  ) {
    this.periodogram = periodogramFor(points);
    this.powers = new Float64Array(iq ? points : points / 2 + 1);
  }

  /** Returns the record's own powers. Past `most` records, the average is a running one. */
  add(record: ArrayLike<number>[], most = Number.POSITIVE_INFINITY): Float64Array {
    const powers = this.periodogram.powers(record);
    if (!Number.isFinite(powers[1])) throw new InputError('the samples hold NaN or an infinite value');
    this.averages = Math.min(this.averages + 1, most);
    for (let bin = 0; bin < powers.length; bin++)
      this.powers[bin] += (powers[bin] - this.powers[bin]) / this.averages;
    return powers;
  }

  reset(): void {
    this.powers.fill(0);
    this.averages = 0;
  }

  lobes(): Lobes {
    return new Lobes(this.powers, this.iq, Math.min(this.averages, this.independent));
  }

  cyclesAt(bin: number): number {
    return bin / this.points - (this.iq ? 0.5 : 0);
  }

  binOf(cycles: number): number {
    return this.points * (aliased(cycles, this.iq) + (this.iq ? 0.5 : 0));
  }

  spectrum(clock: Hertz, fullScale: number): Spectrum {
    const scale = this.periodogram.noiseBandwidth / fullScale ** 2;
    const levels = new Float32Array(this.powers.length).map((_, bin) => decibels(this.powers[bin] * scale));
    return { firstFrequency: this.cyclesAt(0) * clock, binWidth: clock / this.points, levels };
  }
}

/** Where `count` pieces of `size` samples begin if they are spread from one end of `length` to the other. */
export function spreadStart(index: number, count: number, size: number, length: number): number {
  return count > 1 ? Math.round((index * (length - size)) / (count - 1)) : 0;
}

/** The spectrum of a whole signal. The window passes only the middle of a record, so the records overlap. */
export function averageOver(signal: Signal, points: number): PowerAverage {
  const { length } = signal;
  const average = new PowerAverage(points, signal.read(0, 1).length === 2);
  const hops = ((length - points) / points) * (length > MANY_RECORDS * points ? 2 : 4);
  const count = Math.ceil(hops) + 1;
  average.independent = hops + 1;
  for (let record = 0; record < count; record++)
    average.add(signal.read(spreadStart(record, count, points, length), points));
  return average;
}
