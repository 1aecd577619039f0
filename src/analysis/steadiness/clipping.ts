import { chunksOf, type Signal, sliceOf } from '../../base/signal.ts';
import { distance } from '../lines.ts';
import { roughestStretch } from './faults.ts';
import { type Clipping, findFlatTop } from './flat-top.ts';
import { type Profile, quantiles } from './profile.ts';
import { type Extreme, survey } from './survey.ts';

const LONGEST_PERIOD = 128;
/** The frequency was found from this many samples at most. */
const SAMPLES_SEEN = 32_768;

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
    // In doubles, the same point of a periodic tone differs in its last bits from cycle to cycle.
    const second = this.extreme.second - 1e-9 * Math.abs(this.extreme.second);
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

interface Tone {
  cycles: number;
  amplitude: number;
  repeats: boolean;
  fullScale: number;
  midscale: number;
}

/** A sine rests at its peak too, but at most 2.4 times as long as on the step below, and never by more than that step. */
function isClipped({ extreme, top, second }: Rail, opposite: Extreme, tone: Tone): boolean {
  // A wave of two or three levels is meant to be flat.
  if (top.count < 3 || extreme.second <= -opposite.second) return false;
  const step = extreme.top - extreme.second;
  if (step < 1e-11 * Math.abs(extreme.top)) return false;
  const peak = (extreme.top + opposite.top) / 2;
  const cutOff = peak * (1 - Math.cos(Math.PI * tone.cycles * (top.run - 1)));
  const atFullScale = Math.abs((extreme.top - extreme.sign * tone.midscale) / tone.fullScale - 1) < 0.01;
  if (atFullScale && top.run > 1 && tone.amplitude > 1.002 * peak + step / 2) return true;
  const flat = top.run > Math.max(2, 2 * second.run) && cutOff > 1.5 * step;
  // A tone that repeats exactly meets the same few values in every cycle, so only a flat top can tell.
  if (tone.repeats) return flat;
  const crowded = top.count > 5 * second.count + 6 && (top.run > 1 || tone.amplitude > 1.001 * peak);
  return crowded || flat;
}

function repeats(cycles: number, length: number): boolean {
  const periods = Array.from({ length: Math.min(LONGEST_PERIOD, length / 8) }, (_, k) => k + 1);
  return periods.some(
    (period) => distance(period * cycles, 0) * Math.min(length, SAMPLES_SEEN) < 0.1 * period,
  );
}

function clippingIn(signal: Signal, extremes: Extreme[], tone: Tone, origin: number): Clipping | undefined {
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
    count: clipped.reduce((sum, { count }) => sum + count, 0),
    first: origin + Math.min(...clipped.map(({ first }) => first)),
    last: origin + Math.max(...clipped.map(({ last }) => last)),
  };
}

/** Looks at the extremes of the whole signal, and then at those of its roughest part, which may be lower. */
export function findClipping(
  signal: Signal,
  extremes: Extreme[],
  profile: Profile | undefined,
  scale: Omit<Tone, 'amplitude' | 'repeats'>,
): Clipping | undefined {
  const tone = {
    ...scale,
    repeats: repeats(scale.cycles, signal.length),
    amplitude: profile ? quantiles(profile.tones[0].amplitudes, 0.9)[0] : 0,
  };
  const whole = clippingIn(signal, extremes, tone, 0);
  const rough = !whole && profile && roughestStretch(profile);
  if (!rough) return whole;
  const part = sliceOf(signal, rough.start, rough.length);
  return clippingIn(part, survey(part).extremes, tone, rough.start);
}
