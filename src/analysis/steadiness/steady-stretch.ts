// Leaves out silence, a fade or settling at either end of a signal. It never leaves out anything in between.
import { clamp } from '../../base/statistics.ts';
import type { Ends } from './ends.ts';
import { noiseReach, type Profile, quantiles } from './profile.ts';
import { MOST_WANDER } from './wander.ts';

/** An end is left out only if it is this far from steady, as a share of the amplitude, and then until it is this near. */
const [PLAINLY_OFF, SETTLED] = [0.01, 1e-5];
/** The most that may be left out though it is no quieter than the tone, as a share of what is measured. */
const [MOST_SETTLING, MOST_DISTURBED] = [0.5, 0.1];
/** A block with this many times the residual of the middle is still ringing. */
const RINGING = 100;
/** Ringing matters once a block holds this share of the residual of all blocks, which is 1 dB of SINAD. */
const LEAST_RINGING = 1 / 4;
/** Blocks this many times quieter than the loudest are silence or a fade. */
const QUIET = 3;
/** However noisy a block is, its amplitude is not the usual one if it is off by more than this share. */
const MOST_NOISE = 1 / 8;
/** The quantiles of the middle that bound a steady block. */
const [LOW, HIGH] = [0.05, 0.95];
/** This many steady blocks in a row end what is left out. */
const STEADY_RUN = 8;
/** A block with this share of the tone's power is as loud as the tone. A click disturbs up to two. */
const [AS_LOUD, CLICK_BLOCKS] = [0.9, 2];

/** Which ends may be left out. */
interface TrimOptions extends Ends {
  /** Whether faint ringing is reason enough. */
  faint: boolean;
  clipped: boolean;
}

/** Blocks from `first` up to but not including `end`. */
export interface Blocks {
  first: number;
  end: number;
}

/** The amplitude that the tone holds for longest: the middle of the tightest quarter of the louder blocks. */
function usualAmplitude(amplitudes: Float64Array): number {
  // A click lifts a block or two, but not three in a row.
  const top = amplitudes.reduce(
    (most, amplitude, block) =>
      Math.max(most, Math.min(amplitude, amplitudes[block + 1] ?? 0, amplitudes[block + 2] ?? 0)),
    0,
  );
  const loud = amplitudes.filter((amplitude) => amplitude >= top / QUIET).sort();
  const span = Math.max(1, loud.length >> 2);
  let best = 0;
  for (let from = 1; from + span < loud.length; from++)
    if (loud[from + span] - loud[from] < loud[best + span] - loud[best]) best = from;
  return loud[best + (span >> 1)];
}

/** The middle half of the blocks from the first to the last that has the usual amplitude. */
function middleOf(profile: Profile, usual: number): (series: Float64Array) => Float64Array {
  const [{ amplitudes }] = profile.tones;
  const isUsual = (amplitude: number, block: number): boolean =>
    Math.abs(amplitude - usual) <=
    clamp(noiseReach(profile, profile.residuals[block]), MOST_WANDER * usual, MOST_NOISE * usual);
  const [from, to] = [amplitudes.findIndex(isUsual), amplitudes.findLastIndex(isUsual) + 1];
  return (series) => series.subarray(from + ((to - from) >> 2), to - ((to - from) >> 2));
}

export function steadyBlocks(profile: Profile, trim: TrimOptions): Blocks {
  const { count, offsets, residuals } = profile;
  const [{ amplitudes, advances }] = profile.tones;
  const usual = usualAmplitude(amplitudes);
  const middle = middleOf(profile, usual);
  const [residual, highResidual] = quantiles(middle(residuals), 0.5, HIGH);
  const noise = noiseReach(profile, residual) / usual;

  // The middle shows how far a steady block may stray. These give how far past that one is.
  const excess = (series: Float64Array, unit: number): ((block: number) => number) => {
    const [low, high] = quantiles(middle(series), LOW, HIGH);
    return (block) => (Math.max(low - series[block], series[block] - high) - (high - low)) / unit - noise;
  };
  const [level, offset, phase] = [excess(amplitudes, usual), excess(offsets, usual), excess(advances, 2)];
  const roughness = (block: number): number =>
    (Math.sqrt(residuals[block]) - 2 * Math.sqrt(highResidual)) / usual;
  const rings = (block: number): boolean =>
    residuals[block] > RINGING * highResidual &&
    roughness(block) > SETTLED &&
    residuals[block] > count * residual * LEAST_RINGING;
  const run = clamp(middle(residuals).length >> 2, 1, STEADY_RUN);

  /** The blocks to leave out from an edge, of which at most `share` of the rest may be as loud as the tone. */
  const inward = (edge: number, step: number, share: number): number => {
    // The phase step that counts is the one toward the middle.
    const strays = (block: number, limit: number): boolean =>
      Math.max(
        level(block),
        offset(block),
        roughness(block),
        phase(Math.min(count - 1, step > 0 ? block + 1 : block)),
      ) > limit;
    if (!strays(edge, PLAINLY_OFF) && !(trim.faint && rings(edge))) return 0;
    const loud: number[] = [];
    let skipped = 0;
    for (let depth = 0; depth < skipped + run; depth++) {
      const block = edge + step * depth;
      if (depth === count) return 0;
      if (!strays(block, SETTLED)) continue;
      skipped = depth + 1;
      const disturbed =
        rings(block) ||
        roughness(block) > PLAINLY_OFF ||
        (amplitudes[block] > usual && level(block) > PLAINLY_OFF);
      if (disturbed && amplitudes[block] ** 2 + residuals[block] > AS_LOUD * usual ** 2) loud.push(depth);
    }
    return loud.length > Math.max(CLICK_BLOCKS, share * 2 * middle(residuals).length) ? loud[0] : skipped;
  };
  // Only a start can be settling, and clipping never is.
  const first = trim.start ? inward(0, 1, trim.clipped ? MOST_DISTURBED : MOST_SETTLING) : 0;
  const end = count - (trim.end ? inward(count - 1, -1, trim.clipped ? 0 : MOST_DISTURBED) : 0);
  return end > first ? { first, end } : { first: 0, end: count };
}
