import type { Output } from '../core/settings.ts';
import type { Hertz } from '../core/words.ts';

/** Integer samples on their way to a file. */
export interface SampleStream {
  clock: Hertz;
  /** Samples in each channel. */
  samples: number;
  output: Output;
  amplitudeBits: number;
  /** One array for each channel. It can be walked once, and a block is valid only until the next. */
  blocks: Iterable<Int32Array[]>;
}
