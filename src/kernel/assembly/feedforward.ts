// Step 6 of docs/arithmetic.md, on VALUES in place. The products pass 32 bits, so they are made in doubles.
import { AHEAD, BEHIND, doubles, ERRORS, evenLanes, ROUNDER, VALUES } from './scratch.ts';

/** Turns each x into δ. 411775 is 6·2^16 + 2^14 + 2175, and taken apart so, its products fit 32 bits. */
export function toRadians(bytes: usize): void {
  const rest = i32x4.splat(2175);
  const half = i32x4.splat(0x8000);
  for (let at: usize = 0; at < bytes; at += 16) {
    const x = v128.load(at, ERRORS);
    const small = i32x4.shr_s(i32x4.add(i32x4.mul(x, rest), half), 14);
    const sixfold = i32x4.add(i32x4.shl(x, 2), i32x4.add(x, x));
    v128.store(at, i32x4.add(sixfold, i32x4.shr_s(i32x4.add(x, small), 2)), ERRORS);
  }
}

/** Rounds `change`, which is off any tie, adds it to `entry` and clamps the sum. `low` and `high` include ROUNDER. */
@inline
function corrected(entry: v128, change: v128, rounder: v128, low: v128, high: v128): v128 {
  return f64x2.pmin(f64x2.pmax(f64x2.add(change, f64x2.add(entry, rounder)), low), high);
}

@inline
function rotateWith(bytes: usize, quarter: i32, peak: f64, cosine: bool, order: i32): void {
  const perRadian = 1.0 / (<f64>quarter * 262144.0);
  const scale = f64x2.splat(perRadian);
  const halfScale = f64x2.splat(perRadian / 2);
  // Half of a value's last bit keeps it off a tie. I subtracts a rounded term where Q adds one, so its ties go down.
  const tie = f64x2.splat(cosine ? -perRadian / 2 : perRadian / 2);
  const tieUp = f64x2.splat(perRadian / 4);
  const rounder = f64x2.splat(ROUNDER);
  const low = f64x2.splat(ROUNDER - peak);
  const high = f64x2.splat(ROUNDER + peak);
  for (let at: usize = 0; at < bytes; at += 8) {
    const delta = doubles(ERRORS + at);
    const entry = doubles(VALUES + at);
    let term = f64x2.mul(doubles(AHEAD + at), delta);
    if (order === 2) {
      const h = f64x2.nearest(f64x2.add(f64x2.mul(f64x2.mul(delta, delta), halfScale), tieUp));
      term = f64x2.sub(term, f64x2.mul(entry, h));
    }
    const value = corrected(entry, f64x2.add(f64x2.mul(term, scale), tie), rounder, low, high);
    v128.store_lane<i64>(VALUES + at, evenLanes(value, value), 0);
  }
}

/** For a sine, whose slope is the entry a quarter of a cycle AHEAD. ERRORS holds δ. */
export function rotate(bytes: usize, quarter: i32, peak: f64, cosine: bool, order: i32): void {
  if (order === 1) rotateWith(bytes, quarter, peak, cosine, 1);
  else rotateWith(bytes, quarter, peak, cosine, 2);
}

@inline
function interpolateWith(bytes: usize, peak: f64, order: i32): void {
  const one = f64x2.splat(65536);
  const scale = f64x2.splat(1.0 / 65536);
  const halfScale = f64x2.splat(0.5 / 65536);
  const tieUp = f64x2.splat(0.25 / 65536);
  const rounder = f64x2.splat(ROUNDER);
  const low = f64x2.splat(ROUNDER - peak);
  const high = f64x2.splat(ROUNDER + peak);
  for (let at: usize = 0; at < bytes; at += 8) {
    const x = doubles(ERRORS + at);
    const entry = doubles(VALUES + at);
    const slope = f64x2.sub(doubles(AHEAD + at), entry);
    let term = f64x2.mul(slope, x);
    if (order === 2) {
      const h = f64x2.nearest(f64x2.add(f64x2.mul(f64x2.mul(x, f64x2.sub(x, one)), halfScale), tieUp));
      term = f64x2.add(term, f64x2.mul(f64x2.add(slope, f64x2.sub(doubles(BEHIND + at), entry)), h));
    }
    const value = corrected(entry, f64x2.add(f64x2.mul(term, scale), halfScale), rounder, low, high);
    v128.store_lane<i64>(VALUES + at, evenLanes(value, value), 0);
  }
}

/** For any other waveform, from the entries one step AHEAD and BEHIND. */
export function interpolate(bytes: usize, peak: f64, order: i32): void {
  if (order === 1) interpolateWith(bytes, peak, 1);
  else interpolateWith(bytes, peak, 2);
}
