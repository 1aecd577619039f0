import type { Capture } from '../core/capture.ts';
import { checkFileSize } from '../core/text.ts';
import { MAX_CSV_BYTES, parseCsv } from './csv-reader.ts';
import { openWav } from './wav-reader.ts';

/** A file that is read in pieces. `read` returns fewer bytes at the end, and they are valid until the next. */
export interface ByteSource {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** Tells WAV from CSV by the content. */
export function openCapture(source: ByteSource): Capture {
  if (/^(?:RIFF|RIFX|RF64|BW64)/.test(String.fromCharCode(...source.read(0, 4)))) return openWav(source);
  checkFileSize('a CSV file', source.size, MAX_CSV_BYTES);
  return parseCsv(source.read(0, source.size));
}
