// An FCW is a pitch rounded to a whole number. So a quick estimate of the pitch gives the same word as `Voice.tune`,
// unless it lies within its own error of a half, which is rare where N ≤ 32.
import { PITCH_STEP, STRETCH } from '../portable/bus.ts';
import { Vibrato } from '../portable/vibrato.ts';
import { both, ROUNDER } from './scratch.ts';

export const PITCH_STEPS: i32 = STRETCH / PITCH_STEP;
/** For each step, the FCWs of the first NCO and then those of the second, as `bitsOf` gives them. */
export const STEP_FCWS: usize = memory.data(16 * PITCH_STEPS, 64);
export const SECOND_FCWS: usize = STEP_FCWS + 8 * PITCH_STEPS;

const STEP_STARTS: usize = memory.data<f64>([0, PITCH_STEP, 2 * PITCH_STEP, 3 * PITCH_STEP]);
/** Taylor's series: of (sin a − a) / a³ in a², and of (e^r − 1) / r in r. */
const SINE: usize = memory.data<f64>([-1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362_880, -1.0 / 39_916_800, 1.0 / 6_227_020_800.0]);
const GROWTH: usize = memory.data<f64>([1, 0.5, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720]);
const THIRD_OF_A_TURN: usize = memory.data<f64>([(2 * Math.PI) / 3]);
const THREE_QUARTERS: usize = memory.data<f64>([0.75]);
const ROUNDERS: usize = memory.data<f64>([ROUNDER]);

/**
 * A bound on the relative error, for up to WIDEST octaves. The sine's series leaves out (π/3)^15 / 15!, or 1.5e-12.
 * Tripling the angle makes that at most six times as large, and the pitch moves by 0.029 of it: 2.7e-13.
 */
const DOUBT: f64 = 1e-12;
const WIDEST: f64 = 0.5 / 12;

/** Six terms, taken in pairs so that few operations wait for others. */
@inline
function series(terms: usize, x: v128): v128 {
  const square = f64x2.mul(x, x);
  const low = f64x2.add(both(terms), f64x2.mul(x, both(terms + 8)));
  const middle = f64x2.add(both(terms + 16), f64x2.mul(x, both(terms + 24)));
  const high = f64x2.add(both(terms + 32), f64x2.mul(x, both(terms + 40)));
  return f64x2.add(f64x2.add(low, f64x2.mul(square, middle)), f64x2.mul(f64x2.mul(square, square), high));
}

/** A third of the vibrato's angle at two steps, within ±π/3. The turns are exactly those of `Voice.tune`. */
@inline
function thirdOfAngle(vibrato: Vibrato, pair: usize): v128 {
  const ages = f64x2.add(f64x2.splat(vibrato.age), v128.load(STEP_STARTS + pair));
  const turns = f64x2.div(f64x2.mul(f64x2.splat(vibrato.hertz), ages), f64x2.splat(vibrato.clock));
  return f64x2.mul(f64x2.sub(turns, f64x2.nearest(turns)), both(THIRD_OF_A_TURN));
}

/** size × sin 3a, which is 4 × size × sin a × (3/4 − sin² a). */
@inline
function swing(a: v128, fourSizes: v128): v128 {
  const square = f64x2.mul(a, a);
  const sine = f64x2.add(a, f64x2.mul(f64x2.mul(a, square), series(SINE, square)));
  return f64x2.mul(f64x2.mul(sine, fourSizes), f64x2.sub(both(THREE_QUARTERS), f64x2.mul(sine, sine)));
}

/** fcw × e^r. */
@inline
function grow(fcw: v128, r: v128): v128 {
  return f64x2.add(fcw, f64x2.mul(f64x2.mul(fcw, r), series(GROWTH, r)));
}

/** Stores two words, and returns how far their estimates were from them. */
@inline
function keep(at: usize, estimate: v128): v128 {
  v128.store(at, f64x2.add(estimate, both(ROUNDERS)));
  return f64x2.abs(f64x2.sub(estimate, f64x2.nearest(estimate)));
}

/** Fills STEP_FCWS and SECOND_FCWS, and returns whether every one is certain. */
export function estimateSteps(vibrato: Vibrato, modulus: f64): bool {
  const fourSizes = f64x2.splat(4 * Math.LN2 * vibrato.octaves);
  const fcw = f64x2.splat(vibrato.cycles * modulus);
  const offset = f64x2.splat(vibrato.offset * modulus);
  const ratio = f64x2.splat(vibrato.secondRatio);
  const error = DOUBT * modulus * (abs(vibrato.cycles) * (1 + abs(vibrato.secondRatio)) + abs(vibrato.offset));
  const certain = f64x2.splat(vibrato.octaves <= WIDEST ? 0.5 - error : 0);
  // The two pairs of steps take turns, so that the processor works on both at once.
  let early = thirdOfAngle(vibrato, 0);
  let late = thirdOfAngle(vibrato, 16);
  early = swing(early, fourSizes);
  late = swing(late, fourSizes);
  early = grow(fcw, early);
  late = grow(fcw, late);
  const first = f64x2.pmax(keep(STEP_FCWS, f64x2.add(early, offset)), keep(STEP_FCWS + 16, f64x2.add(late, offset)));
  const second = f64x2.pmax(keep(SECOND_FCWS, f64x2.mul(early, ratio)), keep(SECOND_FCWS + 16, f64x2.mul(late, ratio)));
  return i64x2.all_true(f64x2.lt(f64x2.pmax(first, second), certain));
}
