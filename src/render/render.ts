import { checkJob, type JobInput } from '../core/job.ts';
import { collect, type SampleStream } from '../core/sample-stream.ts';
import { streamPlan } from '../kernel/stream-plan.ts';
import { checkTake, type TakeInput } from './take/file.ts';
import { streamTake } from './take/stream.ts';
import { isTake } from './take/take.ts';

/** Checks the parsed JSON of a job or a take, and renders it in constant memory. */
export function streamDocument(document: unknown): SampleStream {
  return isTake(document) ? streamTake(checkTake(document)) : streamPlan(checkJob(document));
}

/**
 * Renders a job, or the parsed JSON of a take, to its exact integer samples. The result has one array for each
 * channel: `[sin]`, `[cos]` or `[i, q]`, as the job's `output` says. Bad input throws an InputError.
 *
 * @example
 * const [i, q] = render({ samples: 4096, output: 'iq', events: [{ at: 0, fcw: 154618823 }] });
 */
export function render(job: JobInput | TakeInput): Int32Array[] {
  return collect(streamDocument(job));
}

/**
 * Gives the same samples as `render`, a block at a time, so that a job of any length fits in memory. Each block's
 * arrays are reused for the next, so copy what you keep.
 *
 * @example
 * for (const [sin] of renderBlocks({ samples: 1e9, events: [{ at: 0, fcw: 154618823 }] })) hash.update(sin);
 */
export function renderBlocks(job: JobInput | TakeInput): Iterable<Int32Array[]> {
  return streamDocument(job).blocks;
}
