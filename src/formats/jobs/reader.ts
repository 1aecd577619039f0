import { parseJson } from '../../base/json.ts';
import { checkFileSize } from '../../base/text.ts';
import { checkJob, type Job } from '../../core/job.ts';

export const MAX_JOB_BYTES = 256 * 2 ** 20;

/** Reads a job file, in UTF-8 or UTF-16. Throws an InputError that names what is wrong. */
export function parseJob(file: Uint8Array | string): Job {
  checkFileSize('a job file', file.length, MAX_JOB_BYTES);
  return checkJob(parseJson(file));
}
