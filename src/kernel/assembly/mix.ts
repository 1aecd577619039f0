// Step 7 of docs/arithmetic.md, and the sum of the voices. A mix is two rows of 32 bits, the second worth 2^16
// times the first, so that any number of the widest voices fits.
import { ACWS, ROW, VALUES } from './scratch.ts';

export const MIX_BYTES: i32 = 2 * ROW;

@inline
function addTo(at: usize, values: v128): void {
  v128.store(at, i32x4.add(v128.load(at), values));
}

/** Adds four entries × their ACWs to a mix, for L ≤ 16. */
@inline
export function addNarrow(mix: usize, value: v128, acw: v128): void {
  addTo(mix, i32x4.shr_s(i32x4.add(i32x4.mul(value, acw), i32x4.splat(0x8000)), 16));
}

/** The same for any L. Each half of an entry, times an ACW, fits 32 bits. */
@inline
export function addWide(mix: usize, value: v128, acw: v128): void {
  const lowBits = i32x4.splat(0xffff);
  const low = i32x4.shr_u(i32x4.add(i32x4.mul(v128.and(value, lowBits), acw), i32x4.splat(0x8000)), 16);
  const sample = i32x4.add(i32x4.mul(i32x4.shr_s(value, 16), acw), low);
  addTo(mix, v128.and(sample, lowBits));
  addTo(mix + ROW, i32x4.shr_s(sample, 16));
}

/** Adds VALUES × ACWS to a mix. */
export function addScaled(bytes: usize, mix: usize, wide: bool): void {
  v128.store(bytes, i32x4.splat(0), VALUES);
  if (wide) for (let at: usize = 0; at < bytes; at += 16) addWide(mix + at, v128.load(at, VALUES), v128.load(at, ACWS));
  else for (let at: usize = 0; at < bytes; at += 16) addNarrow(mix + at, v128.load(at, VALUES), v128.load(at, ACWS));
}

/** Moves samples `from` to `to` − 1 of a mix to the same places of an array of doubles. */
export function drain(mix: usize, out: usize, from: i32, to: i32): void {
  for (let n = from; n < to; n++) {
    const at = mix + 4 * n;
    store<f64>(out + 8 * n, <f64>((<i64>load<i32>(at, ROW) << 16) + load<i32>(at)));
    store<i32>(at, 0);
    store<i32>(at, 0, ROW);
  }
}
