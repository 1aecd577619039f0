import { checkJob, type JobInput } from '../core/job.ts';
import { collect, type SampleStream } from '../core/sample-stream.ts';
import { streamPlan } from '../kernel/stream-plan.ts';
import { checkTake, isTake, type TakeInput } from './take/file.ts';
import { streamTake } from './take/stream.ts';

/** Checks the parsed JSON of a job or a take, and renders it in constant memory. */
export function streamDocument(document: unknown): SampleStream {
  return isTake(document) ? streamTake(checkTake(document)) : streamPlan(checkJob(document));
}

/**
 * The exact samples of a job, or of a take's parsed JSON: `[sin]`, `[cos]` or `[i, q]`.
 *
 * @example
 * const [i, q] = render({ samples: 4096, output: 'iq', events: [{ at: 0, fcw: 154618823 }] });
 */
export function render(job: JobInput | TakeInput): Int32Array[] {
  return collect(streamDocument(job));
}

/** The same samples as `render`, in constant memory. Each block's arrays are reused for the next. */
export function renderBlocks(job: JobInput | TakeInput): Iterable<Int32Array[]> {
  return streamDocument(job).blocks;
}
