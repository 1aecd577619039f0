import type { Hertz } from '../core/words.ts';

/** Above what 32-bit floats leave of any ordinary sound, and 40 dB short of the ideal oscillator's own error. */
export const MOST_SIGNAL_TO_ERROR = 160;

interface ErrorFigures {
  /** The power of the played samples over that of their error, in dB. */
  signalToError: number;
  /** The error's strongest line, in dB relative to all that is played. It has no frequency if it is only a peak of noise. */
  line: { level: number; frequency: Hertz | null };
}

/** The figures, or why there are none: silence, or too few cycles in a record. */
export type ErrorMeasurement = ErrorFigures | 'silent' | 'short';

export function hasFigures(measurement: ErrorMeasurement | null | undefined): measurement is ErrorFigures {
  return typeof measurement === 'object' && measurement !== null;
}
