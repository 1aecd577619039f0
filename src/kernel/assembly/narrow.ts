// The commonest settings in two passes: N ≤ 32, L ≤ 16, a full table, no correction, and no dither or uniform.
// The phase is left-justified in 32 bits, so that it wraps by itself, and entry × ACW fits 32 bits too.
import { ACW_FRACTION_BITS } from '../../core/portable/registers.ts';
import { addNarrow } from './mix.ts';
import { DRAWS, gather, PLACES, ramp, SILENCE } from './scratch.ts';

@inline
export function placeNarrow(bytes: usize, start: u32, fcw: u32, phaseBits: i32, table: usize, dithered: bool): void {
  const stride = i32x4.splat(4 * fcw);
  const first = i32x4.splat(<i32>table);
  const truncate = 32 - phaseBits;
  let phase = ramp(start, fcw);
  let at: usize = 0;
  do {
    // The draw's bits below the accumulator meet only zeros, so they cannot carry and need no mask.
    const u = dithered ? i32x4.add(phase, i32x4.shr_u(v128.load(at, DRAWS), phaseBits)) : phase;
    v128.store(at, i32x4.add(i32x4.shl(i32x4.shr_u(u, truncate), 2), first), PLACES);
    phase = i32x4.add(phase, stride);
    at += 16;
  } while (at < bytes);
  v128.store(bytes, i32x4.splat(<i32>SILENCE), PLACES);
}

@inline
export function mixNarrow(bytes: usize, fineAcw: i32, slope: i32, mix: usize): void {
  const stride = i32x4.splat(4 * slope);
  let acw = ramp(fineAcw, slope);
  let at: usize = 0;
  do {
    addNarrow(mix + at, gather(PLACES + at), i32x4.shr_s(acw, ACW_FRACTION_BITS));
    acw = i32x4.add(acw, stride);
    at += 16;
  } while (at < bytes);
}
