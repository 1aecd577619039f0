import type { Hertz } from '../core/words.ts';
import { MAX_CSV_BYTES, parseCsv } from './csv-reader.ts';
import { checkFileSize } from './text.ts';
import { openWav } from './wav-reader.ts';

/** A file that is read in pieces. `read` returns fewer bytes at the end, and they are valid until the next. */
export interface ByteSource {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

/** The samples of anyone's WAV or CSV file. */
export interface Capture {
  channels: number;
  length: number;
  clock: Hertz | undefined;
  fullScale: number;
  warnings: string[];
  /** `count` samples from `start` of each of the first `channels`. The arrays are valid until the next read. */
  read(start: number, count: number, channels: number): Float64Array[];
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
