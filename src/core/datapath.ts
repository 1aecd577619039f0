import { generalLoop } from './loops/general.ts';
import { ditheredLoop, plainLoop } from './loops/int32.ts';
import type { Loop } from './loops/loop.ts';
import type { NcoSettings } from './settings.ts';
import { fullScale, storedEntries, type Table } from './table.ts';

/** The settings that the loops read. The waveform reaches them only as a table. */
export type DatapathSettings = Omit<NcoSettings, 'waveform' | 'bandLimit'>;

/** Settings and their table, as the constants of the loops. Any number of NCOs may share one. */
export class Datapath {
  readonly settings: DatapathSettings;
  readonly table: Table;
  /** 2^N. */
  readonly modulus: number;
  /** 2^w: one table step, in units of the accumulator. */
  readonly step: number;
  /** A. */
  readonly peak: number;
  /** 2^−(L−1): takes a sample to the sound card's ±1. */
  readonly toFloat: number;
  /** M. */
  readonly ditherGain: number;
  readonly bandLength: number;
  readonly loop: Loop;

  /** `settings` are valid, and `table` was built from them. */
  constructor(settings: DatapathSettings, table: Table) {
    this.settings = settings;
    this.table = table;
    this.modulus = 2 ** settings.accumulatorBits;
    this.step = 2 ** (settings.accumulatorBits - settings.phaseBits);
    this.peak = fullScale(settings.amplitudeBits);
    this.toFloat = 1 / (this.peak + 1);
    this.ditherGain = Math.round(256 * settings.ditherAmount);
    this.bandLength = storedEntries(settings);
    this.loop = this.fastestLoop();
  }

  private fastestLoop(): Loop {
    const { accumulatorBits, amplitudeBits, storage, dither, correction } = this.settings;
    if (accumulatorBits <= 32 && amplitudeBits <= 16 && storage === 'full' && correction === 'none') {
      if (dither === 'none') return plainLoop;
      if (dither === 'uniform' && this.ditherGain === 256) return ditheredLoop;
    }
    return generalLoop;
  }
}
