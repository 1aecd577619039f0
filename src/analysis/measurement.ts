import { clamp } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';

/** An unwanted tone beside the carrier, which is the wanted one. */
export interface Spur {
  /** Negative frequencies occur only with I/Q. */
  frequency: Hertz;
  /** In dBc: decibels relative to the carrier. */
  level: number;
}

/** The figures of the carrier, which is the strongest tone. One that would be wrong is null, and `warnings` says why. */
export interface Measurement {
  /** `ok`, or why figures are null: too few samples or cycles, only DC, no steady tone, or two tones. */
  status: 'ok' | 'short' | 'silent' | 'unsteady' | 'two-tone';
  /** The strongest frequency, even if nothing else can be measured. */
  frequency: Hertz | null;
  /** The carrier in dBFS: decibels relative to a sine at full scale. */
  level: number | null;
  /** The carrier's peak, in the unit of the samples. */
  amplitude: number | null;
  /** Spurious-free dynamic range: the carrier over the largest spur, in dB. */
  sfdr: number | null;
  /** The carrier over all noise and distortion, in dB. */
  sinad: number | null;
  /** Signal-to-noise ratio: as `sinad`, but without the `harmonics`. */
  snr: number | null;
  /** Total harmonic distortion: the sum of the `harmonics`, in dBc. */
  thd: number | null;
  /** Effective number of bits: (SINAD − 1.76) / 6.02. */
  enob: number | null;
  /** The ENOB that a tone at full scale would have over the same noise and distortion, if full scale is known. */
  enobFullScale: number | null;
  /** The noise as the spectrum draws it, in dBc. It falls 3 dB each time `points` doubles. */
  noiseFloor: number | null;
  /** True if no spur rises above the noise. `sfdr` is then measured to the highest peak of noise, and grows with `points`. */
  sfdrIsNoiseFloor: boolean;
  /** Up to 32 spurs that stand out of the noise, strongest first. */
  spurs: Spur[];
  /** Harmonics 2 to 6 (with I/Q, also −2 to −6), where they land after aliasing. */
  harmonics: (Spur & { order: number })[];
  /** With the status `two-tone`, f1 and then the higher f2. Their levels are in dBFS. */
  tones: { frequency: Hertz; level: number; amplitude: number }[];
  /** Products of two tones, such as "2f1-f2", in dB relative to the stronger tone. */
  intermodulation: (Spur & { product: string; order: number })[];
  /** A sine is fitted when there are too few samples or cycles for a spectrum. */
  method: 'spectrum' | 'sine fit';
  /** The samples in each record: the length of the FFT, or of the fit. */
  points: number;
  /** How many records were averaged. */
  averages: number;
  /** Sentences on what was assumed, left out or found wrong. */
  warnings: string[];
}

/** The `length` samples from number `start`, counted from 0. */
export interface Stretch {
  start: number;
  length: number;
}

/** In dBFS, such that the peak of a tone reads its level. */
export interface Spectrum {
  firstFrequency: Hertz;
  binWidth: Hertz;
  levels: Float32Array;
}

export interface MeterResult<Figures = Measurement & { stretch: Stretch }> {
  measurement: Figures;
  spectrum: Spectrum;
}

export type Records = Pick<Measurement, 'points' | 'averages'>;

export function unmeasured(status: Measurement['status'], warning: string, records: Records): Measurement {
  return {
    status,
    frequency: null,
    level: null,
    amplitude: null,
    sfdr: null,
    sinad: null,
    snr: null,
    thd: null,
    enob: null,
    enobFullScale: null,
    noiseFloor: null,
    sfdrIsNoiseFloor: false,
    spurs: [],
    harmonics: [],
    tones: [],
    intermodulation: [],
    method: 'spectrum',
    points: records.points,
    averages: records.averages,
    warnings: [warning],
  };
}

/** Beyond any real figure. It keeps silence a number, which JSON can hold. */
export const MOST_DB = 300;

export function decibels(powerRatio: number): number {
  return clamp(10 * Math.log10(powerRatio), -MOST_DB, MOST_DB);
}
