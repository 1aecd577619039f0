import type { ErrorMeasurement } from '../../analysis/error-measurement.ts';
import type { Measurement, Spectrum } from '../../analysis/measurement.ts';

/** A spectrum to draw. */
export interface Trace {
  spectrum: Spectrum;
  clock: number;
  iq: boolean;
  /** For a file whose levels are not all dBFS at or below 0: their unit, and the level at the top of the axis. */
  scale?: { unit: string; top: number };
}

export function scaleOf(trace: Trace | undefined): Required<Trace>['scale'] {
  return trace?.scale ?? { unit: 'dBFS', top: 0 };
}

export interface MeasuredTrace extends Trace {
  measurement: Measurement;
  /** False while the record holds a change of the words or the settings. */
  settled: boolean;
}

export interface LiveTrace extends Trace {
  /** The first sample of its latest record. */
  from: number;
}

export interface ErrorTrace extends LiveTrace {
  /** Null while the record holds a change of settings, or samples whose error is not known. */
  measurement: ErrorMeasurement | null;
}

export interface Readings {
  /** Of the played samples. */
  live: (MeasuredTrace & LiveTrace) | null;
  /** How much of a record has been gathered since the last change, from 0 to 1. */
  progress: number;
  /** Whether the words keep changing, as under keying, and have not just moved once. */
  moving: boolean;
  /** Of their error, while that is heard or measured. */
  error: ErrorTrace | null;
  /** Whether too much has sounded within the last record for its error to be measured. */
  overloaded: boolean;
  /** Of the browser's own oscillator. */
  browser: MeasuredTrace | null;
  /** Of a file, shown in place of the live one. */
  capture: { name: string; reading: MeasuredTrace; verdict: string } | null;
}
