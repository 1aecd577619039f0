// Clipping that counting equal samples does not show: in a tone that repeats exactly, or with noise added after it.
import { chunksOf, type Signal } from '../../base/signal.ts';
import { SineFit } from '../fit/sine-fit.ts';
import type { Extreme } from './survey.ts';

const [FEWEST_FITTED, MOST_FITTED] = [1024, 16_384];
/** A sine can be fitted to fewer values than this whatever their distortion. */
const FEWEST_LEVELS = 9;
/** Smooth distortion flattens a peak by less than this many times what it leaves elsewhere. */
const CUT = 8;
/** The share of the whole swing, at either extreme, that is kept out of the fit. */
const MARGINS = [0, 0.08];

export interface Clipping {
  count: number;
  first: number;
  last: number;
}

/** Values that are less than `apart` count as one. */
function levelsIn(sorted: Float64Array, apart: number): number {
  let [count, last] = [0, -Infinity];
  for (const value of sorted) if (value > last + apart) [count, last] = [count + 1, value];
  return count;
}

/** The lowest sample of a flat top that lies far short of the sine which fits the flanks. */
function cutLevel(
  samples: Float64Array,
  [low, high]: number[],
  cycles: number,
  share: number,
): number | undefined {
  const { length } = samples;
  const margin = share * (high - low);
  const onFlank = samples.map((sample) => Number(sample < high - margin && sample > low + margin));
  const flanks = samples.filter((_, n) => onFlank[n]).sort();
  // The edges of a square wave fit a far larger sine too.
  if (flanks.length < length / 5 || levelsIn(flanks, (high - low) / 100) < FEWEST_LEVELS) return undefined;
  const fit = new SineFit([samples], cycles, { taper: onFlank }).refine();
  const [{ cycles: found, re, im }] = fit.sines;
  const sine = samples.map((_, n) => {
    const phase = 2 * Math.PI * found * (n - (length - 1) / 2);
    return fit.offsets[0] + re * Math.cos(phase) - im * Math.sin(phase);
  });
  const isCut = (_: number, n: number): boolean => samples[n] >= high - margin && sine[n] > high;
  const [cut, wanted] = [samples, sine].map((values) => values.filter(isCut));
  const [level, peak] = [cut, wanted].map(
    (values) => values.reduce((sum, value) => sum + value, 0) / cut.length,
  );
  const spread = Math.sqrt(cut.reduce((sum, value) => sum + (value - level) ** 2, 0) / cut.length);
  const noise = Math.sqrt(fit.energy / flanks.length);
  const isFlat = cut.length >= 3 && spread < (peak - level) / 4;
  return isFlat && peak - level > Math.max(CUT * noise, 1e-3 * (high - low)) ? Math.min(...cut) : undefined;
}

/** Looks at a few cycles from sample `near`, where the signal meets the extreme. */
export function findFlatTop(
  signal: Signal,
  { channel, sign, top }: Extreme,
  opposite: Extreme,
  near: number,
  cycles: number,
): Clipping | undefined {
  const length = Math.min(signal.length, Math.max(FEWEST_FITTED, Math.ceil(2 / Math.abs(cycles))));
  if (length > MOST_FITTED) return undefined;
  const samples = signal
    .read(Math.min(near, signal.length - length), length)
    [channel].map((sample) => sign * sample);
  const level = MARGINS.reduce<number | undefined>(
    (found, share) => found ?? cutLevel(samples, [-opposite.top, top], cycles, share),
    undefined,
  );
  if (level === undefined) return undefined;
  const clipping = { count: 0, first: 0, last: 0 };
  for (const [chunk, start] of chunksOf(signal))
    chunk[channel].forEach((sample, n) => {
      if (sign * sample < level) return;
      if (clipping.count++ === 0) clipping.first = start + n;
      clipping.last = start + n;
    });
  return clipping;
}
