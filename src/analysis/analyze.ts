import { InputError, quote } from '../base/errors.ts';
import { resolveFields } from '../base/fields.ts';
import { type AudioBufferLike, isAudioBuffer, readAudioBuffer } from '../formats/captures/audio-buffer.ts';
import { type ByteSource, bytesSource } from '../formats/captures/byte-source.ts';
import type { Capture } from '../formats/captures/capture.ts';
import type { DecodedAudio } from '../formats/captures/compressed-audio.ts';
import { openCapture } from '../formats/captures/open.ts';
import { ANALYZE_FIELDS, type Analysis, type AnalyzeOptions, measureCapture } from './measure-capture.ts';
import { FEWEST_SAMPLES } from './measure-signal.ts';
import type { MeterResult } from './measurement.ts';
import { survey } from './steadiness/survey.ts';

/** Each try reads the whole file again. */
const MOST_COLUMNS_TRIED = 7;
/** A tone in this many first samples spares a survey of the whole file. */
const HEAD_SAMPLES = 8192;
/** The strongest line's share of the power. A counter's sawtooth has 0.61, and a sine with a dropout far more than noise. */
const [MOST_IN_NOISE, LEAST_IN_A_TONE] = [0.2, 0.7];

/** A file's bytes or text. Raw samples need a `name` that ends in their type, and SigMF data its `metadata`. */
export type FileInput =
  Uint8Array | string | { bytes: Uint8Array; name?: string; metadata?: Uint8Array | string };

export function sourceOf(file: FileInput, name = 'file'): ByteSource {
  if (typeof file === 'string') return bytesSource(new TextEncoder().encode(file));
  if (file instanceof Uint8Array) return bytesSource(file);
  if (!(file?.bytes instanceof Uint8Array))
    throw new InputError(`${name} must be a Uint8Array, a string or {bytes: Uint8Array}, not ${quote(file)}`);
  if (file.metadata === undefined) return bytesSource(file.bytes, file.name);
  return {
    ...bytesSource(file.bytes, '.sigmf-data'),
    companion: sourceOf(file.metadata, `${name}.metadata`),
  };
}

function surveyFirstChannel({ read }: Capture, length: number): ReturnType<typeof survey> {
  return survey({ length, read: (start, count) => read(start, count, 1) });
}

function holdsOnlyNoise(capture: Capture): boolean {
  const isNoise = (most: number): boolean =>
    surveyFirstChannel(capture, Math.min(capture.length, most)).share < MOST_IN_NOISE;
  return capture.length >= FEWEST_SAMPLES && isNoise(HEAD_SAMPLES) && isNoise(Infinity);
}

/** A clock or a flag, which has only two values, does not count. */
function holdsTone(capture: Capture): boolean {
  if (capture.length < FEWEST_SAMPLES) return false;
  const { extremes, share } = surveyFirstChannel(capture, capture.length);
  const [high, low] = extremes;
  return share > LEAST_IN_A_TONE && high.second > -low.top;
}

/** Unless the user has chosen, a channel that holds only noise yields to the first that holds a tone. */
export function openToAnalyze(source: ByteSource | DecodedAudio, options: AnalyzeOptions): Capture {
  resolveFields('options', ANALYZE_FIELDS, options);
  const open = (column = options.column): Capture =>
    openCapture(source, { ...options, column, channels: options.iq ? 2 : 1, holdsTone: true });
  const first = open();
  const { names, columns, iq } = first.info;
  const chosen = options.column !== undefined || options.iq || iq;
  if (chosen || columns.length < 2 || !holdsOnlyNoise(first)) return first;
  for (const column of columns.filter((name) => name !== names[0]).slice(0, MOST_COLUMNS_TRIED)) {
    try {
      const other = open(column);
      if (holdsTone(other))
        return {
          ...other,
          warnings: [`There is no tone in ${names[0]}, so ${column} was taken.`, ...other.warnings],
        };
    } catch (error) {
      // A column that nobody asked for may be unreadable.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return first;
}

/** Reads and measures a file, or what a browser decoded from one. */
export function analyzeSource(
  source: ByteSource | DecodedAudio,
  options: AnalyzeOptions,
): MeterResult<Analysis> {
  return measureCapture(openToAnalyze(source, options), options);
}

/**
 * Reads a WAV, CSV, hex, raw or SigMF file and measures the tone in it, as `phasewheel analyze --json` does.
 * An AudioBuffer or a ToneAudioBuffer is read as a WAV file of its samples would be.
 *
 * @example
 * const { column, sinad } = analyze(readFileSync('ila.csv'), { clock: 100e6 });
 */
export function analyze(file: FileInput | AudioBufferLike, options: AnalyzeOptions = {}): Analysis {
  const source = isAudioBuffer(file) ? readAudioBuffer('buffer', file) : sourceOf(file);
  return analyzeSource(source, options).measurement;
}
