import { sum } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import type { ErrorMeasurement } from './error-measurement.ts';
import { peaksOf } from './lines.ts';
import { decibels, type Spectrum } from './measurement.ts';
import { PowerAverage } from './power-average.ts';

/** With fewer cycles in a record, taking DC away takes over 1% of the sound with it. */
const FEWEST_CYCLES = 4;
/** If the window passes less than this share of a record's power, it has caught only the very edge of a note. */
const LEAST_PASSED = 0.01;

/** On the scale of a spectrum, in which a tone of amplitude a has the power a². */
function unwindowedPower(record: ArrayLike<number>[]): number {
  let squares = 0;
  for (const samples of record) for (let n = 0; n < samples.length; n++) squares += samples[n] ** 2;
  return (2 * squares) / (record.length * record[0].length);
}

/** Measures any sound against its known error. Both go through one window, so the sound need not be steady. */
export class ErrorMeter {
  private readonly played: PowerAverage;
  private readonly error: PowerAverage;
  private silent = true;

  constructor(
    private readonly options: {
      clock: Hertz;
      points: number;
      iq: boolean;
      fullScale: number;
      averages?: number;
    },
  ) {
    this.played = new PowerAverage(options.points, options.iq);
    this.error = new PowerAverage(options.points, options.iq);
  }

  reset(): void {
    this.played.reset();
    this.error.reset();
  }

  /** Adds the same `points` samples of each: one channel, or I and Q. */
  add(played: ArrayLike<number>[], error: ArrayLike<number>[]): void {
    const { averages } = this.options;
    this.silent = sum(this.played.add(played, averages)) <= LEAST_PASSED * unwindowedPower(played);
    this.error.add(error, averages);
  }

  /** Of the error. */
  spectrum(): Spectrum {
    return this.error.spectrum(this.options.clock, this.options.fullScale);
  }

  measurement(): ErrorMeasurement {
    const { played, error } = this;
    if (this.silent) return 'silent';
    const cycles = played.cyclesAt(played.lobes().claimHighest().bin);
    if (Math.abs(cycles) * played.points < FEWEST_CYCLES) return 'short';
    const power = sum(played.powers);
    const { spurs, noisePeak } = peaksOf(error);
    const spur = spurs[0]?.power >= noisePeak ? spurs[0] : null;
    return {
      signalToError: decibels(power / sum(error.powers)),
      line: {
        level: decibels((spur?.power ?? noisePeak) / power),
        frequency: spur && spur.cycles * this.options.clock,
      },
    };
  }
}
