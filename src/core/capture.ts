import type { Hertz } from './words.ts';

/** The samples of anyone's WAV or CSV file. */
export interface Capture {
  channels: number;
  length: number;
  clock: Hertz | undefined;
  fullScale: number;
  warnings: string[];
  /** `count` samples from `start` of each of the first `channels`. The arrays are valid until the next read. */
  read(start: number, count: number, channels: number): Float64Array[];
}
