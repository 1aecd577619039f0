import { createReadStream, fstatSync, statSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import type { ReadingOptions } from '../formats/captures/capture.ts';
import { openCapture } from '../formats/captures/open.ts';
import { streamCapture } from '../formats/captures/stream.ts';
import { fileError } from './file-errors.ts';
import { inputName, withByteSource } from './read-file.ts';
import type { ReceiverOutput } from './receiver-output.ts';

function isPipe(path: string): boolean {
  try {
    return !(path === '-' ? fstatSync(0) : statSync(path)).isFile();
  } catch {
    // Opening it as a file will say what is wrong.
    return false;
  }
}

/** Hands on a recording (`-` is standard input): a file whole, and a pipe as it arrives. Errors name the file. */
export async function streamFile(
  path: string,
  options: ReadingOptions,
  reader: ReceiverOutput,
): Promise<void> {
  if (!isPipe(path)) {
    return withByteSource(path, (source) => {
      reader.add(openCapture(source, options));
      reader.finish();
    });
  }
  const name = inputName(path);
  try {
    for await (const piece of streamCapture(path === '-' ? process.stdin : createReadStream(path), options))
      reader.add(piece);
    reader.finish();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${name}: ${error.message}`)
      : fileError('read', name, error);
  }
}
