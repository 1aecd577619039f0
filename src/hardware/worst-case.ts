import { measure } from '../analysis/measure.ts';
import { Nco } from '../core/nco.ts';
import type { NcoSettings } from '../core/settings.ts';
import { buildDatapath } from '../core/waveform-table.ts';

/** Clear of DC, of clock/2 and of its own low harmonics. */
const CARRIER = 0.137;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const SHORT_PERIODS = [6, 7, 8, 12, 16, 32];
/** The tallest peak of noise differs by about this much from one FCW or seed to the next, in dB. */
const NOISE_MARGIN = 3;

export interface WorstCase {
  sfdr: number;
  /** The lowest at any of the FCWs. */
  sinad: number;
  /** The FCW with that SFDR. */
  worstFcw: number;
  sfdrIsNoiseFloor: boolean;
}

/**
 * Dropped bits of half a table step put all the phase error into one spur. Just under half, they keep the
 * error at its largest, where feedforward does worst. A quarter, a patternless fraction and none stand for the rest.
 */
export function phaseErrorFcws({ accumulatorBits, phaseBits }: NcoSettings): number[] {
  const step = 2 ** (accumulatorBits - phaseBits);
  const whole = (Math.floor(CARRIER * 2 ** phaseBits) | 1) * step;
  const patternless = 2 * Math.floor((GOLDEN * step) / 2) + 1;
  const parts = [step / 2 - 1, step / 2, patternless, step / 4, 0].filter(
    (part) => Number.isInteger(part) && part < step,
  );
  return [...new Set(parts)].map((part) => whole + part);
}

/** A tone that repeats after a few samples, or nearly so, gathers the table's rounding into a few harmonics. */
export function roundingFcws({ accumulatorBits }: NcoSettings): number[] {
  return SHORT_PERIODS.map((period) => Math.ceil(2 ** accumulatorBits / period));
}

/** Measures the real output at each FCW. Undefined as soon as one falls short of `target`. */
export function measureWorst(
  settings: NcoSettings,
  fcws: number[],
  points: number,
  target: number,
): WorstCase | undefined {
  const datapath = buildDatapath(settings);
  const samples = new Float64Array(points);
  let worst: WorstCase = {
    sfdr: Number.POSITIVE_INFINITY,
    sinad: Number.POSITIVE_INFINITY,
    worstFcw: 0,
    sfdrIsNoiseFloor: false,
  };
  for (const fcw of fcws) {
    const nco = new Nco(datapath);
    nco.write({ fcw });
    nco.render(null, samples.fill(0), 0, points);
    const { sfdr, sinad, sfdrIsNoiseFloor } = measure([samples], { clock: 1, points });
    // A tone too impure for the meter to call it one counts as having no range at all.
    if ((sfdr ?? 0) < worst.sfdr) worst = { ...worst, sfdr: sfdr ?? 0, worstFcw: fcw, sfdrIsNoiseFloor };
    worst.sinad = Math.min(worst.sinad, sinad ?? 0);
    if ((sfdr ?? 0) - (sfdrIsNoiseFloor ? NOISE_MARGIN : 0) < target) return undefined;
  }
  return worst;
}
