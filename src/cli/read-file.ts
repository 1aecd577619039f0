import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { naming } from '../core/errors.ts';
import { checkFileSize } from '../core/text.ts';
import { type ByteSource, bytesSource } from '../formats/capture.ts';
import { fileError } from './file-errors.ts';

const STANDARD_INPUT = 0;
const MAX_PIPED_BYTES = 2 ** 30;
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

/** Opens a file (`-` is standard input) for `use`. Errors name the file. */
function withFile<T>(path: string, use: (descriptor: number) => T): T {
  const name = path === '-' ? 'standard input' : path;
  let descriptor = STANDARD_INPUT;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    return naming(name, () => use(descriptor));
  } catch (error) {
    throw fileError('read', name, error);
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}

/** Reads a whole file of at most `limit` bytes and parses it. */
export function readFile<T>(path: string, kind: string, limit: number, parse: (bytes: Uint8Array) => T): T {
  return withFile(path, (descriptor) => parse(readWithin(descriptor, kind, limit)));
}

/** Lets `use` read a file in pieces. A pipe cannot be sought in, so it is read whole. */
export function withByteSource<T>(path: string, use: (source: ByteSource) => T): T {
  return withFile(path, (descriptor) => {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return use(bytesSource(readWithin(descriptor, 'a piped file', MAX_PIPED_BYTES)));
    let bytes = new Uint8Array(0);
    const read = (offset: number, length: number): Uint8Array => {
      if (bytes.length < length) bytes = new Uint8Array(length);
      return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
    };
    return use({ size: stats.size, read });
  });
}
