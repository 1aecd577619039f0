import type { Capture } from '../core/capture.ts';
import { InputError } from '../core/errors.ts';
import { CLOCK_FIELD } from '../core/settings.ts';
import type { Hertz } from '../core/words.ts';
import { measureSignal } from './measure.ts';

export interface CaptureOptions {
  iq?: boolean;
  /** In place of the file's own. */
  clock?: Hertz;
  points?: number;
}

/** Measures a file's first channel, or its first two as I and Q, and says what it had to assume. */
export function measureCapture(
  capture: Capture,
  { iq, clock: given, points }: CaptureOptions,
): ReturnType<typeof measureSignal> & { clock: Hertz } {
  const { channels, length, fullScale } = capture;
  if (iq && channels < 2) throw new InputError('I/Q needs two channels, and the file has one');
  const clock = given ?? capture.clock ?? CLOCK_FIELD.default;
  const read = (start: number, count: number): Float64Array[] => capture.read(start, count, iq ? 2 : 1);
  const result = measureSignal({ length, read }, { clock, points, fullScale });
  const notes = [...capture.warnings];
  if ((given ?? capture.clock) === undefined)
    notes.push(`The file gives no clock, so frequencies assume ${clock} Hz.`);
  if (!iq && channels > 1) notes.push(`The first of ${channels} channels was measured, not I/Q.`);
  result.measurement.warnings.unshift(...notes);
  return { ...result, clock };
}
