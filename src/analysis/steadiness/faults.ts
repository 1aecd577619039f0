// What is wrong inside the stretch that is measured: dropouts, jumps, clicks and drift.
import type { Stretch } from '../measurement.ts';
import { noiseReach, type Profile, quantiles, wrapped } from './profile.ts';
import type { Blocks } from './steady-stretch.ts';
import { MOST_WANDER } from './wander.ts';

/** A frequency may drift by this share of itself, or by a bin. */
export const MOST_DRIFT = 250e-6;
/** The lobe that is summed has room for a carrier that moves by this many bins. */
const MOST_SMEAR = 4;
const DRIFT_PARTS = 8;
/** A block with this many times the usual residual holds a click. */
const CLICK = 30;

export interface Faults {
  /** Why the tone is not steady, if it is not. */
  fault?: string;
  /** Most of the signal is one even tone, so the fault is not the beating of several. */
  isolated: boolean;
  warnings: string[];
  /** The power of all but the tone, with every sample counted alike, and how much of that is in clicks. */
  residual: number;
  clicks: number;
}

interface Context {
  /** Of all but the carrier, as a share of it. */
  impurity: number;
  cycles: number;
  points: number;
  /** The number in the file of the profile's first sample. */
  origin: number;
  clipped: boolean;
}

function mean(series: Float64Array): number {
  return series.reduce((sum, value) => sum + value, 0) / series.length;
}

/** Runs of blocks for which `test` holds. */
function runsOf(count: number, test: (block: number) => boolean): Blocks[] {
  const runs: Blocks[] = [];
  for (let block = 0; block < count; block++) {
    if (!test(block)) continue;
    const last = runs.at(-1);
    if (last?.end === block) last.end++;
    else runs.push({ first: block, end: block + 1 });
  }
  return runs;
}

/** Without its first and last block, which may hold a little of their neighbours. */
function longestRun(count: number, test: (block: number) => boolean): Blocks | undefined {
  const [longest] = runsOf(count, test).sort((a, b) => b.end - b.first - (a.end - a.first));
  return longest && { first: longest.first + 1, end: longest.end - 1 };
}

export function stretchOf(profile: Profile, { first, end }: Blocks): Stretch {
  const start = profile.startOf(first);
  return { start, length: profile.startOf(end - 1) + profile.size - start };
}

/** The part of a profile that is measured, with its blocks counted from 0 and its samples as in the file. */
function within(profile: Profile, { first, end }: Blocks, origin: number): Profile {
  const inside = (series: Float64Array): Float64Array => series.slice(first, end);
  return {
    ...profile,
    count: end - first,
    startOf: (block) => origin + profile.startOf(first + block),
    tones: profile.tones.map(({ amplitudes, turns }) => ({
      amplitudes: inside(amplitudes),
      turns: inside(turns).fill(turns[first + 1] ?? 0, 0, 1),
    })),
    offsets: inside(profile.offsets),
    residuals: inside(profile.residuals),
  };
}

function where(profile: Profile, runs: Blocks[]): string {
  const { start, length } = stretchOf(profile, runs[0]);
  const more = runs.length > 1 ? `, and in ${runs.length - 1} more place${runs.length > 2 ? 's' : ''}` : '';
  return `between samples ${start} and ${start + length - 1}${more}`;
}

/** `noise` gives how far noise moves an amplitude, and `shake` how far the spurs may move it, as a share. */
function suddenChange(profile: Profile, noise: number, shake: number, advise: boolean): string | undefined {
  const { count } = profile;
  const tones = profile.tones.map(({ amplitudes, turns }) => {
    const [low, usual, high] = quantiles(amplitudes, 0.1, 0.5, 0.9);
    const least = Math.max(MOST_WANDER, noise / usual);
    const allowed = usual * Math.max(least, Math.min(shake, (2 * (high - low)) / usual));
    return {
      drops: (block: number) => amplitudes[block] < usual - allowed,
      rises: (block: number) => amplitudes[block] > usual + allowed,
      jumps: (block: number) =>
        block > 0 && Math.abs(wrapped(turns[block] - turns[block - 1])) > 3 * Math.max(least, shake),
    };
  });
  const kinds = ['drops', 'rises', 'jumps'] as const;
  const [drops, rises, jumps] = kinds.map((kind) =>
    runsOf(count, (block) => tones.some((tone) => tone[kind](block))),
  );
  const dropouts = drops.filter(({ first, end }) => first > 0 && end < count);
  const cause = [
    dropouts.length > 0 && `there is a dropout ${where(profile, dropouts)}`,
    rises.length > 0 && `the level is higher ${where(profile, rises)}`,
    drops.length > 0 && `the level is lower ${where(profile, drops)}, as in a dropout or a fade`,
    jumps.length > 0 && `the phase jumps, as after a dropout of lost samples, ${where(profile, jumps)}`,
  ].find(Boolean);
  if (!cause) return undefined;
  const longest = longestRun(
    count,
    (block) => !tones.some((tone) => kinds.some((kind) => tone[kind](block))),
  );
  if (!advise || !longest || longest.end - longest.first < Math.max(8, count / 8))
    return `This is not one steady tone: ${cause}.`;
  const { start, length } = stretchOf(profile, longest);
  return `This is not one steady tone: ${cause}. To measure the longest even part, give --start ${start} --length ${length}.`;
}

/** `jitter` is how far the phase of a steady tone may stray, in radians. */
function tooMuchDrift(
  { count, size, tones }: Profile,
  jitter: number,
  { cycles, points }: Context,
): string | undefined {
  const part = Math.ceil(count / DRIFT_PARTS);
  const turns = Array.from({ length: Math.floor(count / part) }, (_, k) =>
    mean(tones[0].turns.subarray(k * part, (k + 1) * part)),
  );
  const drift = (Math.max(...turns) - Math.min(...turns) - (4 * jitter) / part) / (2 * Math.PI * size);
  const moves = `frequency moves by ${((1e6 * drift) / Math.abs(cycles)).toFixed(0)} ppm`;
  if (drift > Math.max(MOST_DRIFT * Math.abs(cycles), 0.5 / points))
    return `This is not one steady tone: the ${moves}.`;
  return drift * points > MOST_SMEAR
    ? `The ${moves}, which is more than ${MOST_SMEAR} bins: measure with fewer --points.`
    : undefined;
}

/** The longest run of blocks that are far rougher than the calmest. */
export function roughestStretch(profile: Profile): Stretch | undefined {
  const [calm] = quantiles(profile.residuals, 0.1);
  const rough = longestRun(profile.count, (block) => profile.residuals[block] > CLICK * calm);
  return rough && rough.end > rough.first ? stretchOf(profile, rough) : undefined;
}

export function findFaults(whole: Profile, steady: Blocks, context: Context): Faults {
  const profile = within(whole, steady, context.origin);
  const { residuals, count } = profile;
  const [[residual], [amplitude]] = [residuals, profile.tones[0].amplitudes].map((series) =>
    quantiles(series, 0.5),
  );
  const noise = noiseReach(profile, residual);
  // Spurs shake a steady tone too, but only as far as their power allows.
  const shake = Math.min(0.4, Math.sqrt(6 * context.impurity));
  const isClick = (block: number): boolean => residuals[block] > CLICK * residual;
  const clicks = mean(residuals.map((power, block) => (isClick(block) ? power : 0)));
  const matters = clicks > Math.max(residual / 4, amplitude ** 2 * Math.max(context.impurity / 40, 1e-20));
  const even = profile.tones[0].amplitudes.filter(
    (other) => Math.abs(other / amplitude - 1) < MOST_WANDER / 2,
  );
  return {
    isolated: even.length > count / 2,
    fault:
      suddenChange(profile, noise, shake, !context.clipped) ??
      tooMuchDrift(profile, Math.max(MOST_WANDER, shake, noise / amplitude), context),
    warnings: matters
      ? [
          `There is a click, a brief dropout or a burst of distortion ${where(profile, runsOf(count, isClick))}. SINAD and SNR include it.`,
        ]
      : [],
    residual: profile.followsDrift ? mean(residuals) : 0,
    clicks: matters ? clicks : 0,
  };
}
