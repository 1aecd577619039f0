import { chunksOf, type Signal, sliceOf } from '../../base/signal.ts';
import { sum } from '../../base/statistics.ts';
import { distance } from '../lines.ts';
import { roughestStretch } from './faults.ts';
import { type Clipping, FEWEST_CLIPPED, findFlatTop } from './flat-top.ts';
import { type Profile, quantiles } from './profile.ts';
import { EXCERPT, type Extreme, survey } from './survey.ts';

/** A tone repeats exactly if it does so often enough, in a short enough period, to within this many bins. */
const REPEAT = { fewest: 8, longestPeriod: 128, bins: 0.1 };
/** In doubles, the same point of a periodic tone differs in its last bits. As shares of the value, these are rounding. */
const ROUNDING = { ofValue: 1e-9, ofStep: 1e-11 };
/** An extreme within this share of full scale is the converter's limit. */
const NEAR_FULL_SCALE = 0.01;
/** A fitted sine this many times the extreme was cut: alone at full scale, and elsewhere only with a crowded top. */
const OVERSHOOT = { atFullScale: 1.002, crowded: 1.001 };
/** A sine rests at its peak at most 2.4 times as long as on the step below. This is twice that, with room for chance. */
const CROWDED = { ratio: 5, chance: 6 };
/** A flat top lasts this many times the step below, and cuts this many steps off a sine. Rounding cuts at most one. */
const FLAT = { run: 2, steps: 1.5 };
/** The quantile of the blocks' amplitudes that stands for the tone where it is loud. */
const LOUD = 0.9;

/** How often a signal stays at one of its extremes, and at the value next to it. */
class Rail {
  /** Samples, and the longest run of them. */
  readonly top = { count: 0, run: 0 };
  readonly second = { count: 0, run: 0 };
  first = -1;
  last = -1;
  private held = Number.NaN;
  private since = 0;

  constructor(
    readonly extreme: Extreme,
    private readonly period: number,
  ) {}

  add(samples: Float64Array, start: number): void {
    const { sign } = this.extreme;
    const second = this.extreme.second - ROUNDING.ofValue * Math.abs(this.extreme.second);
    for (let n = 0, resting = !Number.isNaN(this.held); n < samples.length; n++) {
      const value = sign * samples[n];
      if ((value < second && !resting) || value === this.held) continue;
      this.endRun(start + n);
      resting = value >= second;
      if (resting) [this.held, this.since] = [value, start + n];
    }
  }

  endRun(end: number): void {
    const run = end - this.since;
    const atTop = this.held === this.extreme.top;
    // A run of a whole cycle is silence.
    if (!Number.isNaN(this.held) && run < this.period) {
      const tally = atTop ? this.top : this.second;
      tally.count += run;
      tally.run = Math.max(tally.run, run);
      if (atTop) [this.first, this.last] = [this.first < 0 ? this.since : this.first, end - 1];
    }
    this.held = Number.NaN;
  }
}

interface ClipContext {
  cycles: number;
  amplitude: number;
  repeats: boolean;
  fullScale: number;
  midscale: number;
}

function isClipped({ extreme, top, second }: Rail, opposite: Extreme, tone: ClipContext): boolean {
  // A wave of two or three levels is meant to be flat.
  if (top.count < FEWEST_CLIPPED || extreme.second <= -opposite.second) return false;
  const step = extreme.top - extreme.second;
  if (step < ROUNDING.ofStep * Math.abs(extreme.top)) return false;
  const peak = (extreme.top + opposite.top) / 2;
  const cutOff = peak * (1 - Math.cos(Math.PI * tone.cycles * (top.run - 1)));
  const atFullScale =
    Math.abs((extreme.top - extreme.sign * tone.midscale) / tone.fullScale - 1) < NEAR_FULL_SCALE;
  if (atFullScale && top.run > 1 && tone.amplitude > OVERSHOOT.atFullScale * peak + step / 2) return true;
  const flat = top.run > FLAT.run * Math.max(1, second.run) && cutOff > FLAT.steps * step;
  // A tone that repeats exactly meets the same few values in every cycle, so only a flat top can tell.
  if (tone.repeats) return flat;
  const crowded =
    top.count > CROWDED.ratio * second.count + CROWDED.chance &&
    (top.run > 1 || tone.amplitude > OVERSHOOT.crowded * peak);
  return crowded || flat;
}

function repeats(cycles: number, length: number): boolean {
  for (let period = 1; period <= Math.min(REPEAT.longestPeriod, length / REPEAT.fewest); period++)
    if (distance(period * cycles, 0) * Math.min(length, EXCERPT) < REPEAT.bins * period) return true;
  return false;
}

function clippingIn(signal: Signal, extremes: Extreme[], tone: ClipContext): Clipping | undefined {
  const rails = extremes.map((extreme) => new Rail(extreme, 1 / Math.abs(tone.cycles)));
  for (const [chunk, start] of chunksOf(signal))
    for (const rail of rails) rail.add(chunk[rail.extreme.channel], start);
  for (const rail of rails) rail.endRun(signal.length);
  const clipped = rails.flatMap((rail, index) => {
    const { extreme, top, first, last } = rail;
    const opposite = extremes[index ^ 1];
    if (isClipped(rail, opposite, tone)) return { count: top.count, first, last };
    return findFlatTop(signal, extreme, opposite, Math.max(0, first), tone.cycles) ?? [];
  });
  if (clipped.length === 0) return undefined;
  return {
    count: sum(clipped.map(({ count }) => count)),
    first: Math.min(...clipped.map(({ first }) => first)),
    last: Math.max(...clipped.map(({ last }) => last)),
  };
}

/** Looks at the extremes of the whole signal, and then at those of its roughest part, which may be lower. */
export function findClipping(
  signal: Signal,
  extremes: Extreme[],
  profile: Profile | undefined,
  scale: Omit<ClipContext, 'amplitude' | 'repeats'>,
): Clipping | undefined {
  const tone = {
    ...scale,
    repeats: repeats(scale.cycles, signal.length),
    amplitude: profile ? quantiles(profile.tones[0].amplitudes, LOUD)[0] : 0,
  };
  const whole = clippingIn(signal, extremes, tone);
  const rough = !whole && profile && roughestStretch(profile);
  if (!rough) return whole;
  const part = sliceOf(signal, rough.start, rough.length);
  const found = clippingIn(part, survey(part).extremes, tone);
  return found && { ...found, first: rough.start + found.first, last: rough.start + found.last };
}
