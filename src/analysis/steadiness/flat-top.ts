// Clipping that counting equal samples does not show: in a tone that repeats exactly, or with noise added after it.
import { chunksOf, type Signal } from '../../base/signal.ts';
import { mean } from '../../base/statistics.ts';
import { SineFit } from '../fit/sine-fit.ts';
import type { Extreme } from './survey.ts';

/** Fewer samples than this at an extreme may be chance. */
export const FEWEST_CLIPPED = 3;
/** Two cycles are fitted, within these numbers of samples. */
const [FEWEST_FITTED, MOST_FITTED] = [1024, 16_384];
/** The least that the flanks must hold, or any sine would fit: so many levels out of `steps` in the swing, and one sample in five. */
const FLANKS = { levels: 9, steps: 100, oneIn: 5 };
/** Smooth distortion flattens a peak by less than this many times what it leaves elsewhere. */
const CUT = 8;
/** A flat top cuts off at least this share of the swing, and its own spread is at most this share of the cut. */
const [LEAST_CUT, MOST_SPREAD] = [1e-3, 1 / 4];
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
  if (flanks.length < length / FLANKS.oneIn || levelsIn(flanks, (high - low) / FLANKS.steps) < FLANKS.levels)
    return undefined;
  const fit = new SineFit([samples], cycles, { taper: onFlank }).refine();
  const [{ cycles: found, re, im }] = fit.sines;
  const sine = samples.map((_, n) => {
    const phase = 2 * Math.PI * found * (n - (length - 1) / 2);
    return fit.offsets[0] + re * Math.cos(phase) - im * Math.sin(phase);
  });
  const isCut = (_: number, n: number): boolean => samples[n] >= high - margin && sine[n] > high;
  const [cut, wanted] = [samples, sine].map((values) => values.filter(isCut));
  const [level, peak] = [cut, wanted].map(mean);
  const spread = Math.sqrt(mean(cut.map((value) => (value - level) ** 2)));
  const noise = Math.sqrt(fit.energy / flanks.length);
  const isFlat = cut.length >= FEWEST_CLIPPED && spread < (peak - level) * MOST_SPREAD;
  return isFlat && peak - level > Math.max(CUT * noise, LEAST_CUT * (high - low))
    ? Math.min(...cut)
    : undefined;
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
  let level: number | undefined;
  for (const share of MARGINS) level ??= cutLevel(samples, [-opposite.top, top], cycles, share);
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
