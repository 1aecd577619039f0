import type { Measurement } from '../../analysis/measurement.ts';
import type { Meter } from '../../analysis/meter.ts';
import { Store } from '../state/store.ts';

type Spectrum = ReturnType<Meter['spectrum']>;

export interface Reading {
  measurement: Measurement;
  spectrum: Spectrum;
  clock: number;
  iq: boolean;
  /** False while the record still holds samples from before the last change. */
  settled: boolean;
}

interface Readings {
  /** Of the bus: what is heard. */
  live: Reading | null;
  /** How much of a record has been gathered since the last change, from 0 to 1. */
  progress: number;
  /** Of the whole tone, while only its error is heard. */
  carrier: Reading | null;
  /** Of the browser's own oscillator. */
  browser: Reading | null;
  /** Of a file, shown in place of the live one. */
  capture: { name: string; reading: Reading } | null;
}

export const readings = new Store<Readings>({
  live: null,
  progress: 0,
  carrier: null,
  browser: null,
  capture: null,
});
