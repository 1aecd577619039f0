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

export interface Readings {
  /** Of the played samples. */
  live: (MeasuredTrace & LiveTrace) | null;
  /** How much of a record has been gathered since the last change, from 0 to 1. */
  progress: number;
  /** Of their error, while only that is heard. */
  error: LiveTrace | null;
  /** Of the browser's own oscillator. */
  browser: MeasuredTrace | null;
  /** Of a file, shown in place of the live one. */
  capture: { name: string; reading: MeasuredTrace; verdict: string } | null;
}
