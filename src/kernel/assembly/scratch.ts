// Each pass of the kernel reads and writes these rows, which have a value for each sample of one NCO's stretch.
// A pass takes four samples at a time and may run up to three past the end. `bytes` is 4 × the samples.

/** 128 values of 32 bits, and room to overrun. */
export const ROW: i32 = 4 * (128 + 16);

/** acc + PCW, left-justified in 64 bits. */
export const PHASES: usize = memory.data(2 * ROW, 64);
/** What a modulator adds to them. */
export const DEVIATIONS: usize = memory.data(2 * ROW, 64);
/** ⌊r·M / 256⌋, once or twice for each sample. */
export const DRAWS: usize = memory.data(2 * ROW, 64);
/** a and x of docs/arithmetic.md. */
export const ADDRESSES: usize = memory.data(ROW, 64);
export const ERRORS: usize = memory.data(ROW, 64);
/** The byte at which each sample's band begins, when that changes from sample to sample. */
export const BANDS: usize = memory.data(ROW, 64);
/** The byte at which each entry lies, and −1 where it has to be negated. */
export const PLACES: usize = memory.data(ROW, 64);
export const SIGNS: usize = memory.data(ROW, 64);
/** Table entries: at the address, and those ahead and behind it that feedforward needs. */
export const VALUES: usize = memory.data(ROW, 64);
export const AHEAD: usize = memory.data(ROW, 64);
export const BEHIND: usize = memory.data(ROW, 64);
export const ACWS: usize = memory.data(ROW, 64);
/** An entry that is always 0. */
export const SILENCE: usize = memory.data(4, 4);

/** start, start + step, start + 2·step and start + 3·step. */
@inline
export function ramp(start: i32, step: i32): v128 {
  return i32x4.add(i32x4.splat(start), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
}

/** Two entries, in the low lanes. */
@inline
export function pairAt(first: usize, second: usize): v128 {
  return v128.load_lane<i32>(second, v128.load_zero<i32>(first), 1);
}

/** The four entries whose places are stored from `places` on, `gap` bytes apart. */
@inline
export function gather(places: usize, gap: usize): v128 {
  const three = v128.load_lane<i32>(load<u32>(places + 2 * gap), pairAt(load<u32>(places), load<u32>(places + gap)), 2);
  return v128.load_lane<i32>(load<u32>(places + 3 * gap), three, 3);
}

/** A double in both lanes. It is read from memory, since a constant vector is built anew on each turn of a loop. */
@inline
export function both(constant: usize): v128 {
  return v128.load_splat<f64>(constant);
}

/** Two values of a row. */
@inline
export function doubles(pair: usize): v128 {
  return f64x2.convert_low_i32x4_s(v128.load_zero<i64>(pair));
}

@inline
export function evenLanes(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 0, 2, 4, 6);
}

@inline
export function oddLanes(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 1, 3, 5, 7);
}

/** Adding this rounds a double to a whole number, which then stands in its low 48 bits. */
export const ROUNDER: f64 = 6755399441055744.0;

/** A word, faster than a conversion would give it. The double's exponent is left above it, to be shifted out. */
@inline
export function bitsOf(word: f64): u64 {
  return reinterpret<u64>(word + ROUNDER);
}

@inline
export function intOf(whole: f64): i32 {
  return <i32>bitsOf(whole);
}
