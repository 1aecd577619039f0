import { InputError } from '../base/errors.ts';
import type { Output } from './settings.ts';
import type { Hertz } from './words.ts';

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

/** A buffer to which NCOs add their integer samples, or null for an output that is not wanted. */
export type Mix = Float64Array | null;

const BLOCK_SAMPLES = 8192;
const MAX_SAMPLES_IN_MEMORY = 2 ** 28;

/**
 * Blocks of `samples` in all, one array for each channel; the arrays are reused. `fill` adds integers to
 * the first `length` places of each buffer that it is given, and the block begins at sample `blockStart[0]`.
 */
export function* fillBlocks(
  output: Output,
  samples: number,
  fill: (cos: Mix, sin: Mix, blockStart: Float64Array, length: number) => void,
): Generator<Int32Array[]> {
  const cos = output === 'sin' ? null : new Float64Array(BLOCK_SAMPLES);
  const sin = output === 'cos' ? null : new Float64Array(BLOCK_SAMPLES);
  const mixes = [cos, sin].filter((mix) => mix !== null);
  const channels = mixes.map(() => new Int32Array(BLOCK_SAMPLES));
  for (let start = 0; start < samples; start += BLOCK_SAMPLES) {
    const length = Math.min(BLOCK_SAMPLES, samples - start);
    for (const mix of mixes) mix.fill(0);
    fill(cos, sin, Float64Array.of(start), length);
    yield channels.map((channel, index) => {
      channel.set(mixes[index]);
      return channel.subarray(0, length);
    });
  }
}

/** A whole stream in memory, one array for each channel. */
export function collect({
  samples,
  output,
  blocks,
}: Pick<SampleStream, 'samples' | 'output' | 'blocks'>): Int32Array[] {
  if (samples > MAX_SAMPLES_IN_MEMORY) {
    throw new InputError(
      `samples must be at most ${MAX_SAMPLES_IN_MEMORY} to fit in memory: use renderBlocks`,
    );
  }
  const channels = Array.from({ length: output === 'iq' ? 2 : 1 }, () => new Int32Array(samples));
  let start = 0;
  for (const block of blocks) {
    for (const [index, channel] of channels.entries()) channel.set(block[index], start);
    start += block[0].length;
  }
  return channels;
}
