import { InputError, quote } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import { checkFileSize } from '../../base/text.ts';
import { checkJob, type Job } from '../../core/job.ts';

export const MAX_JOB_BYTES = 256 * 2 ** 20;

/**
 * Reads the text of a job file, or its bytes in UTF-8 or UTF-16. Throws an InputError that names what is wrong.
 *
 * @example
 * const [samples] = render(parseJob(readFileSync('job.json')));
 */
export function parseJob(file: Uint8Array | string): Job {
  if (typeof file !== 'string' && !(ArrayBuffer.isView(file) && 'length' in file))
    throw new InputError(`file must be a string or a Uint8Array, not ${quote(file)}`);
  checkFileSize('a job file', file.length, MAX_JOB_BYTES);
  return checkJob(parseJson(file));
}
