import type { Hertz } from '../core/words.ts';

export interface Spur {
  /** Negative frequencies occur only with I/Q. */
  frequency: Hertz;
  /** In dBc. */
  level: number;
}

/** A figure that would be wrong is null, and `warnings` says why. */
export interface Measurement {
  status: 'ok' | 'short' | 'silent' | 'unsteady';
  frequency: Hertz | null;
  /** The carrier, in dBFS. */
  level: number | null;
  sfdr: number | null;
  sinad: number | null;
  snr: number | null;
  /** Harmonics 2 to 6, in dBc. */
  thd: number | null;
  enob: number | null;
  /** The noise as the spectrum draws it, in dBc. It falls 3 dB each time the record doubles. */
  noiseFloor: number | null;
  /** The largest "spur" is only noise, so the SFDR depends on the record's length. */
  sfdrIsNoiseFloor: boolean;
  /** Those that stand out of the noise, strongest first. */
  spurs: Spur[];
  points: number;
  averages: number;
  warnings: string[];
}

export function unmeasured(
  status: Measurement['status'],
  warning: string,
  points: number,
  averages: number,
): Measurement {
  const figures = {
    frequency: null,
    level: null,
    sfdr: null,
    sinad: null,
    snr: null,
    thd: null,
    enob: null,
    noiseFloor: null,
  };
  return { status, ...figures, sfdrIsNoiseFloor: false, spurs: [], points, averages, warnings: [warning] };
}

/** A power ratio in dB, held within ±300 so that it is always a number. */
export function decibels(ratio: number): number {
  return Math.max(-300, Math.min(300, 10 * Math.log10(ratio)));
}
