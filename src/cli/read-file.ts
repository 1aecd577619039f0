import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { naming } from '../core/errors.ts';
import { checkFileSize } from '../formats/text.ts';
import { fileError } from './file-errors.ts';

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 2 ** 16;

function readWithin(descriptor: number, kind: string, limit: number): Uint8Array {
  const { size } = fstatSync(descriptor);
  checkFileSize(kind, size, limit);
  // A pipe has no size, so the limit is also checked as the bytes come.
  const chunks: Uint8Array[] = [];
  for (let total = 0; ; ) {
    const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
    const length = readSync(descriptor, chunk);
    if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    total += length;
    checkFileSize(kind, total, limit);
    chunks.push(chunk.subarray(0, length));
  }
}

/** Reads a whole file (`-` is standard input) of at most `limit` bytes and parses it. Errors name the file. */
export function readFile<T>(path: string, kind: string, limit: number, parse: (bytes: Uint8Array) => T): T {
  const name = path === '-' ? 'standard input' : path;
  let descriptor = STANDARD_INPUT;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    return naming(name, () => parse(readWithin(descriptor, kind, limit)));
  } catch (error) {
    throw fileError('read', name, error);
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}
