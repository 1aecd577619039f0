import type { Hertz } from '../core/words.ts';

export interface Spur {
  /** Negative frequencies occur only with I/Q. */
  frequency: Hertz;
  /** In dBc. */
  level: number;
}

/** A figure that would be wrong is null, and `warnings` says why. */
export interface Measurement {
  status: 'ok' | 'short' | 'silent' | 'unsteady' | 'two-tone';
  /** The strongest frequency, even if nothing else can be measured. */
  frequency: Hertz | null;
  /** The carrier, in dBFS. */
  level: number | null;
  /** The carrier's peak, in the unit of the samples. */
  amplitude: number | null;
  sfdr: number | null;
  sinad: number | null;
  snr: number | null;
  /** Harmonics 2 to 6, in dBc. */
  thd: number | null;
  enob: number | null;
  /** The ENOB that a tone at full scale would have over the same noise and distortion, if full scale is known. */
  enobFullScale: number | null;
  /** The noise as the spectrum draws it, in dBc. It falls 3 dB each time the record doubles. */
  noiseFloor: number | null;
  /** The largest "spur" is only noise, so the SFDR depends on the record's length. */
  sfdrIsNoiseFloor: boolean;
  /** Those that stand out of the noise, strongest first. */
  spurs: Spur[];
  /** Those that make up `thd`, where they land after aliasing. */
  harmonics: (Spur & { order: number })[];
  /** With the status `two-tone`, f1 and then the higher f2. Their levels are in dBFS. */
  tones: { frequency: Hertz; level: number; amplitude: number }[];
  /** Products of two tones, such as "2f1-f2", in dB below the stronger tone. */
  intermodulation: (Spur & { product: string; order: number })[];
  method: 'spectrum' | 'sine fit';
  points: number;
  averages: number;
  warnings: string[];
}

/** Some of a signal's samples, counted from 0. */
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

export function unmeasured(
  status: Measurement['status'],
  warning: string,
  points: number,
  averages: number,
): Measurement {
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
    points,
    averages,
    warnings: [warning],
  };
}

/** A power ratio in dB, held within ±300 so that it is always a number. */
export function decibels(ratio: number): number {
  return Math.max(-300, Math.min(300, 10 * Math.log10(ratio)));
}
