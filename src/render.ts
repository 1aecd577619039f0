import { InputError } from './core/errors.ts';

import { Nco } from './core/nco.ts';
import type { Output } from './core/settings.ts';
import { checkJob, type JobInput, type Plan } from './formats/job.ts';
import type { SampleStream } from './formats/sample-stream.ts';
import { buildDatapath } from './instrument/waveform-table.ts';

const BLOCK_SAMPLES = 8192;
const MAX_SAMPLES_IN_MEMORY = 2 ** 28;

/**
 * Blocks of `samples` in all, one array for each channel; the arrays are reused. `fill` adds integers to
 * the first `length` places of each buffer that it is given, and the block begins at sample `start`.
 */
export function* fillBlocks(
  output: Output,
  samples: number,
  fill: (cos: Float64Array | null, sin: Float64Array | null, start: number, length: number) => void,
): Generator<Int32Array[]> {
  const cos = output === 'sin' ? null : new Float64Array(BLOCK_SAMPLES);
  const sin = output === 'cos' ? null : new Float64Array(BLOCK_SAMPLES);
  const mixes = [cos, sin].filter((mix) => mix !== null);
  const channels = mixes.map(() => new Int32Array(BLOCK_SAMPLES));
  for (let start = 0; start < samples; start += BLOCK_SAMPLES) {
    const length = Math.min(BLOCK_SAMPLES, samples - start);
    for (const mix of mixes) mix.fill(0);
    fill(cos, sin, start, length);
    yield channels.map((channel, index) => {
      channel.set(mixes[index]);
      return channel.subarray(0, length);
    });
  }
}

/** Renders a plan in constant memory. */
export function streamPlan({ clock, samples, output, nco: settings, events }: Plan): SampleStream {
  const nco = new Nco(buildDatapath(settings));
  const pending = events[Symbol.iterator]();
  let next = pending.next();
  const blocks = fillBlocks(output, samples, (cos, sin, start, length) => {
    for (let from = 0; from < length; ) {
      for (; !next.done && next.value.at <= start + from; next = pending.next()) nco.write(next.value);
      const to = next.done ? length : Math.min(length, next.value.at - start);
      nco.render(cos, sin, from, to);
      from = to;
    }
  });
  return { clock, samples, output, amplitudeBits: settings.amplitudeBits, blocks };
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

/**
 * A job's exact L-bit samples: `[sin]`, `[cos]` or `[i, q]`.
 *
 * @example
 * const [i, q] = render({ samples: 4096, output: 'iq', events: [{ at: 0, fcw: 154618823 }] });
 */
export function render(job: JobInput): Int32Array[] {
  return collect(streamPlan(checkJob(job)));
}

/** The same samples as `render`, in constant memory. Each block's arrays are reused for the next. */
export function renderBlocks(job: JobInput): Iterable<Int32Array[]> {
  return streamPlan(checkJob(job)).blocks;
}
