/** Samples that are read as they are needed. */
export interface Signal {
  length: number;
  /** `count` samples from `start` of each channel. The arrays are valid until the next read. */
  read(start: number, count: number): Float64Array[];
}

/** Walks a signal from end to end. */
export function* chunksOf(signal: Signal, size = 65_536): Generator<[Float64Array[], start: number]> {
  for (let start = 0; start < signal.length; start += size)
    yield [signal.read(start, Math.min(size, signal.length - start)), start];
}

export function sliceOf(signal: Signal, first: number, length: number): Signal {
  return { length, read: (start, count) => signal.read(first + start, count) };
}

/** Arrays for `read` to fill. Fresh ones for each read of a long file would pile up faster than they are collected. */
export function reusedArrays(): (channels: number, count: number) => Float64Array[] {
  const arrays: Float64Array[] = [];
  return (channels, count) =>
    Array.from({ length: channels }, (_, channel) => {
      if (!(arrays[channel]?.length >= count)) arrays[channel] = new Float64Array(count);
      return arrays[channel].subarray(0, count);
    });
}

/** Reads arrays in memory as a `Capture` reads a file. */
export function arrayReader(
  channels: ArrayLike<number>[],
): (start: number, count: number, wanted?: number) => Float64Array[] {
  const arrays = reusedArrays();
  return (start, count, wanted = channels.length) =>
    arrays(wanted, count).map((samples, channel) => {
      const source = channels[channel];
      for (let n = 0; n < count; n++) samples[n] = source[start + n];
      return samples;
    });
}
