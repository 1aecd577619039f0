import { feedforwardLoop } from './loops/feedforward.ts';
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
  /** The table's cycles, one for each band. */
  readonly bands: Int32Array[];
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
    const length = storedEntries(settings);
    this.bands = Array.from({ length: table.bands }, (_, band) =>
      table.entries.subarray(band * length, (band + 1) * length),
    );
    this.loop = this.fastestLoop();
  }

  private fastestLoop(): Loop {
    const { accumulatorBits, phaseBits, amplitudeBits, storage, dither, correction } = this.settings;
    if (accumulatorBits <= 32 && amplitudeBits <= 16 && storage === 'full' && correction === 'none') {
      if (dither === 'none') return plainLoop;
      if (dither === 'uniform' && this.ditherGain === 256) return ditheredLoop;
    }
    const corrects = correction === 'feedforward' || correction === 'feedforward2';
    const onSine = this.table.isSine && storage === 'full';
    return corrects && onSine && dither === 'none' && phaseBits <= 16 ? feedforwardLoop : generalLoop;
  }
}
