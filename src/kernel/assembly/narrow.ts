// The commonest settings: N ≤ 32, L ≤ 16, a full table, no correction, and no dither or uniform. The phase is
// left-justified in 32 bits, so that it wraps by itself.
import { ACW_FRACTION_BITS } from '../../core/portable/registers.ts';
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

export function mixDithered(bytes: usize, start: u32, fcw: u32, phaseBits: i32, table: usize, fineAcw: i32, slope: i32, mix: usize): void {
  const phaseStride = i32x4.splat(4 * fcw);
  const first = i32x4.splat(<i32>table);
  const truncate = 32 - phaseBits;
  let phase = ramp(start, fcw);
  for (let at: usize = 0; at < bytes; at += 16) {
    // The draw's bits below the accumulator meet only zeros, so they cannot carry and need no mask.
    const u = i32x4.add(phase, i32x4.shr_u(v128.load(at, DRAWS), phaseBits));
    v128.store(at, i32x4.add(i32x4.shl(i32x4.shr_u(u, truncate), 2), first), PLACES);
    phase = i32x4.add(phase, phaseStride);
  }
  v128.store(bytes, i32x4.splat(<i32>SILENCE), PLACES);

  const stride = i32x4.splat(4 * slope);
  const half = halves();
  let acw = ramp(fineAcw, slope);
  for (let at: usize = 0; at < bytes; at += 16) {
    addNarrow(mix + at, gather(PLACES + at), i32x4.shr_s(acw, ACW_FRACTION_BITS), half);
    acw = i32x4.add(acw, stride);
  }
}
