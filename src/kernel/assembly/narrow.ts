// The commonest settings: N ≤ 32, L ≤ 16, a full table, no correction, and no dither or uniform. The phase is
// left-justified in 32 bits, so that it wraps by itself.
import { ACW_FRACTION_BITS } from '../../core/portable/registers.ts';
import { jump, STEPS, stepLanes } from './dither.ts';
import { addNarrow, halves } from './mix.ts';
import { DRAWS, gather, PLACES, ramp, SILENCE } from './scratch.ts';

/** Each address is worked out on its own, which leaves the vector units to the ACW and the mix. */
export function mixPlain(bytes: usize, phase: u32, fcw: u32, phaseBits: i32, table: usize, fineAcw: i32, slope: i32, mix: usize): void {
  const stride = i32x4.splat(4 * slope);
  const half = halves();
  const truncate = 32 - phaseBits;
  const end = mix + bytes;
  const pastTheEnd = v128.load(end);
  let acw = ramp(fineAcw, slope);
  do {
    let entries = v128.load_zero<i32>(table + 4 * (phase >> truncate));
    entries = v128.load_lane<i32>(table + 4 * ((phase += fcw) >> truncate), entries, 1);
    entries = v128.load_lane<i32>(table + 4 * ((phase += fcw) >> truncate), entries, 2);
    entries = v128.load_lane<i32>(table + 4 * ((phase += fcw) >> truncate), entries, 3);
    phase += fcw;
    addNarrow(mix, entries, i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
    mix += 16;
  } while (mix < end);
  v128.store(end, pastTheEnd);
}

/** The draw's bits below the accumulator meet only zeros, so they cannot carry and need no mask. */
@inline
function ditheredPlaces(phase: v128, draws: v128, phaseBits: i32, first: v128): v128 {
  const u = i32x4.add(phase, i32x4.shr_u(draws, phaseBits));
  return i32x4.add(i32x4.shl(i32x4.shr_u(u, 32 - phaseBits), 2), first);
}

/** For any part of a stretch, and any amount of dither, from DRAWS. */
export function mixDithered(bytes: usize, start: u32, fcw: u32, phaseBits: i32, table: usize, fineAcw: i32, slope: i32, mix: usize): void {
  const phaseStride = i32x4.splat(4 * fcw);
  const first = i32x4.splat(<i32>table);
  let phase = ramp(start, fcw);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(at, ditheredPlaces(phase, v128.load(at, DRAWS), phaseBits, first), PLACES);
    phase = i32x4.add(phase, phaseStride);
  }
  v128.store(bytes, i32x4.splat(<i32>SILENCE), PLACES);

  const stride = i32x4.splat(4 * slope);
  const half = halves();
  let acw = ramp(fineAcw, slope);
  for (let at: usize = 0; at < bytes; at += 16) {
    addNarrow(mix + at, gather(PLACES + at, 4), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
  }
}

/**
 * For a whole stretch at the full amount. It makes the places while it waits for the generator's steps, and stores
 * them by step rather than by sample. Returns the generator's new state.
 */
export function mixDrawing(random: u32, start: u32, fcw: u32, phaseBits: i32, table: usize, fineAcw: i32, slope: i32, mix: usize): u32 {
  const first = i32x4.splat(<i32>table);
  const nextSample = i32x4.splat(fcw);
  const nextVector = i32x4.splat(4 * STEPS * fcw);
  let phase = ramp(start, STEPS * fcw);
  let a = jump(random, 0);
  let b = jump(random, 1);
  let c = jump(random, 2);
  let d = jump(random, 3);
  for (let at: usize = 0; at < 64 * STEPS; at += 64) {
    a = stepLanes(a);
    b = stepLanes(b);
    c = stepLanes(c);
    d = stepLanes(d);
    let later = phase;
    v128.store(at, ditheredPlaces(later, a, phaseBits, first), PLACES);
    v128.store(at, ditheredPlaces((later = i32x4.add(later, nextVector)), b, phaseBits, first), PLACES + 16);
    v128.store(at, ditheredPlaces((later = i32x4.add(later, nextVector)), c, phaseBits, first), PLACES + 32);
    v128.store(at, ditheredPlaces(i32x4.add(later, nextVector), d, phaseBits, first), PLACES + 48);
    phase = i32x4.add(phase, nextSample);
  }

  const stride = i32x4.splat(4 * slope);
  const half = halves();
  let acw = ramp(fineAcw, slope);
  for (let places = PLACES; places < PLACES + 64; places += 4, mix += 32) {
    addNarrow(mix, gather(places, 64), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
    addNarrow(mix + 16, gather(places + 256, 64), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
  }
  return i32x4.extract_lane(d, 3);
}
