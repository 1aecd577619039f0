// Feedforward on a full sine table in two passes, for B ≤ 16, L ≤ 28 and no dither. The address and the error then
// both lie in the phase's high 32 bits, and the corrected entry fits 32 bits before it is clamped.
import { ACW_FRACTION_BITS } from '../../core/portable/registers.ts';
import { addWide, halves } from './mix.ts';
import { AHEAD, doubles, ERRORS, evenLanes, oddLanes, pairAt, PLACES, ramp, ROUNDER, SILENCE } from './scratch.ts';

/** Fills PLACES and AHEAD with the places of each entry and of its slope, and ERRORS with δ. */
export function placeRotated(bytes: usize, start: u64, fcw: u64, phaseBits: i32, table: usize): void {
  const stride = i64x2.splat(4 * fcw);
  const first = i32x4.splat(<i32>table);
  const quarter = i32x4.splat(1 << phaseBits);
  const cycle = i32x4.splat((4 << phaseBits) - 4);
  const down = 16 - phaseBits;
  let early = i64x2.replace_lane(i64x2.splat(start), 1, start + fcw);
  let late = i64x2.add(early, i64x2.splat(2 * fcw));
  for (let at: usize = 0; at < bytes; at += 16) {
    const steps = i32x4.shr_u(oddLanes(early, late), down);
    const offset = i32x4.shr_u(steps, 14);
    v128.store(at, i32x4.add(v128.and(offset, cycle), first), PLACES);
    v128.store(at, i32x4.add(v128.and(i32x4.add(offset, quarter), cycle), first), AHEAD);
    // 411775 is 6·2^16 + 18559.
    const x = v128.and(steps, i32x4.splat(0xffff));
    const fraction = i32x4.shr_u(i32x4.add(i32x4.mul(x, i32x4.splat(18559)), i32x4.splat(0x8000)), 16);
    v128.store(at, i32x4.add(i32x4.mul(x, i32x4.splat(6)), fraction), ERRORS);
    early = i64x2.add(early, stride);
    late = i64x2.add(late, stride);
  }
  v128.store(bytes, i32x4.splat(<i32>SILENCE), PLACES);
  v128.store(bytes, i32x4.splat(<i32>SILENCE), AHEAD);
}

@inline
function gatherPair(places: usize): v128 {
  return pairAt(load<u32>(places), load<u32>(places, 4));
}

/** What feedforward adds to two entries, in the low 32 bits of each double. */
@inline
function change(at: usize, entries: v128, perSquare: v128, tie: v128, rounder: v128, order: i32): v128 {
  const delta = doubles(ERRORS + at);
  let term = f64x2.mul(f64x2.convert_low_i32x4_s(gatherPair(AHEAD + at)), delta);
  if (order === 2) {
    const h = f64x2.nearest(f64x2.mul(f64x2.mul(delta, delta), perSquare));
    term = f64x2.sub(term, f64x2.mul(f64x2.convert_low_i32x4_s(entries), h));
  }
  return f64x2.add(f64x2.add(term, tie), rounder);
}

@inline
function mixWith(bytes: usize, phaseBits: i32, peak: i32, cosine: bool, fineAcw: i32, slope: i32, mix: usize, order: i32): void {
  const radian = <f64>(<i64>1 << (phaseBits + 16));
  // A little too large, so that h's ties go up.
  const perSquare = f64x2.splat((0.5 + 1e-14) / radian);
  const tie = f64x2.splat(cosine ? -0.5 : 0.5);
  // Scaled, it rounds to a multiple of a radian, and leaves the quotient in the low bits.
  const rounder = f64x2.splat(ROUNDER * radian);
  const low = i32x4.splat(-peak);
  const high = i32x4.splat(peak);
  const stride = i32x4.splat(4 * slope);
  const half = halves();
  let acw = ramp(fineAcw, slope);
  for (let at: usize = 0; at < bytes; at += 16) {
    const early = gatherPair(PLACES + at);
    const late = gatherPair(PLACES + at + 8);
    const changes = evenLanes(change(at, early, perSquare, tie, rounder, order), change(at + 8, late, perSquare, tie, rounder, order));
    const value = i32x4.add(v128.shuffle<i64>(early, late, 0, 2), changes);
    addWide(mix + at, i32x4.min_s(i32x4.max_s(value, low), high), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
  }
}

export function mixRotated(bytes: usize, phaseBits: i32, peak: i32, cosine: bool, fineAcw: i32, slope: i32, mix: usize, order: i32): void {
  if (order === 1) mixWith(bytes, phaseBits, peak, cosine, fineAcw, slope, mix, 1);
  else mixWith(bytes, phaseBits, peak, cosine, fineAcw, slope, mix, 2);
}
