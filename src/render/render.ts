import { checkJob, type JobInput } from '../core/job.ts';
import { collect } from '../core/sample-stream.ts';
import { streamPlan } from '../kernel/stream-plan.ts';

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
