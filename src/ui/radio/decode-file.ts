import type { ModemOptions } from '../../modulation/modem.ts';
import { askWorker } from '../ask-worker.ts';
import { bytesOf } from '../widgets/file-input.ts';
import type { DecodedFile, FileQuestion } from './file-worker.ts';

const MAX_FILE_BYTES = 2 ** 30;

/** Decodes a recording in a worker, and again if `options` have changed by the time that it is done. */
export async function decodeFile(file: File, options: () => ModemOptions): Promise<DecodedFile> {
  const bytes = await bytesOf(file, 'a recording on the page', MAX_FILE_BYTES);
  const question: FileQuestion = { bytes, options: options() };
  const worker = new Worker(new URL('./file-worker.ts', import.meta.url), { type: 'module' });
  const decoded = await askWorker<DecodedFile>(worker, question, [bytes.buffer]);
  return JSON.stringify(question.options) === JSON.stringify(options()) ? decoded : decodeFile(file, options);
}
