// From words to table addresses: steps 2 to 4 of docs/arithmetic.md.
import { ACW_FRACTION_BITS, Registers } from '../../core/portable/registers.ts';
import { ACWS, ADDRESSES, DEVIATIONS, DRAWS, ERRORS, evenLanes, oddLanes, PHASES, ramp, ROUNDER, VALUES } from './scratch.ts';

export function rampPhases(bytes: usize, start: u64, fcw: u64): void {
  const stride = i64x2.splat(4 * fcw);
  let early = i64x2.replace_lane(i64x2.splat(start), 1, start + fcw);
  let late = i64x2.add(early, i64x2.splat(2 * fcw));
  for (let at: usize = 0; at < 2 * bytes; at += 32) {
    v128.store(at, early, PHASES);
    v128.store(at, late, PHASES + 16);
    early = i64x2.add(early, stride);
    late = i64x2.add(late, stride);
  }
}

export function rampAcws(bytes: usize, fineAcw: i32, slope: i32): void {
  const stride = i32x4.splat(4 * slope);
  let acw = ramp(fineAcw, slope);
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(at, i32x4.shr_s(acw, ACW_FRACTION_BITS), ACWS);
    acw = i32x4.add(acw, stride);
  }
}

/** Adds `bytes` of PCWs to the accumulators in PHASES and justifies the sums, and fills ACWS. Both rows hold doubles. */
export function takeWords(bytes: usize, pcws: usize, acws: usize, justify: i32): void {
  const rounder = f64x2.splat(ROUNDER);
  for (let at: usize = 0; at < bytes; at += 16) {
    const phase = i64x2.add(v128.load(at, PHASES), f64x2.add(v128.load(pcws + at), rounder));
    const acw = f64x2.add(v128.load(acws + at), rounder);
    v128.store(at, i64x2.shl(phase, justify), PHASES);
    v128.store_lane<i64>(ACWS + (at >> 1), evenLanes(acw, acw), 0);
  }
}

/** Makes a modulator's Q × ACW into phase: 2^(L−1) × 2^16 is four turns, and what lies below the word is dropped. */
export function keepDeviations(bytes: usize, amplitudeBits: i32, justify: i32): void {
  const word = i64x2.splat(<i64>-1 << justify);
  const up = 51 - amplitudeBits;
  for (let at: usize = 0; at < bytes; at += 16) {
    const q = v128.load(at, VALUES);
    const acw = v128.load(at, ACWS);
    v128.store(2 * at, v128.and(i64x2.shl(i64x2.extmul_low_i32x4_s(q, acw), up), word), DEVIATIONS);
    v128.store(2 * at, v128.and(i64x2.shl(i64x2.extmul_high_i32x4_s(q, acw), up), word), DEVIATIONS + 16);
  }
}

export function addDeviations(bytes: usize): void {
  for (let at: usize = 0; at < 2 * bytes; at += 16) {
    v128.store(at, i64x2.add(v128.load(at, PHASES), v128.load(at, DEVIATIONS)), PHASES);
  }
}

/** The bits of a draw that fall within the w truncated bits. */
@inline
function drawMask(truncatedBits: i32): u32 {
  return truncatedBits >= 32 ? <u32>-1 : ~(<u32>-1 >> truncatedBits);
}

/** A draw lines up with the first 32 bits below the address, so it moves the address by their carry or borrow. */
@inline
function truncateWith(bytes: usize, phaseBits: i32, truncatedBits: i32, draws: i32): void {
  const mask = i32x4.splat(drawMask(truncatedBits));
  const down = 32 - phaseBits;
  for (let at: usize = 0; at < bytes; at += 16) {
    const early = i64x2.shr_u(v128.load(2 * at, PHASES), down);
    const late = i64x2.shr_u(v128.load(2 * at, PHASES + 16), down);
    const fraction = evenLanes(early, late);
    let address = oddLanes(early, late);
    let x = i32x4.shr_u(fraction, 16);
    if (draws > 0) {
      const some = v128.and(v128.load(at * draws, DRAWS), mask);
      const more = v128.and(v128.load(at * draws, DRAWS + 16), mask);
      const sum = i32x4.add(fraction, draws === 1 ? some : evenLanes(some, more));
      // A true comparison is −1.
      let lag = i32x4.lt_u(sum, fraction);
      if (draws === 2) lag = i32x4.sub(lag, i32x4.lt_u(sum, oddLanes(some, more)));
      address = i32x4.sub(address, lag);
      x = i32x4.add(x, i32x4.shl(lag, 16));
    }
    v128.store(at, address, ADDRESSES);
    v128.store(at, x, ERRORS);
  }
}

export function truncate(bytes: usize, phaseBits: i32, truncatedBits: i32, draws: i32): void {
  if (draws === 0) truncateWith(bytes, phaseBits, truncatedBits, 0);
  else if (draws === 1) truncateWith(bytes, phaseBits, truncatedBits, 1);
  else truncateWith(bytes, phaseBits, truncatedBits, 2);
}

/** Each sample needs the last one's error, so this pass takes one at a time. */
@inline
function feedBackWith(bytes: usize, nco: Registers, phaseBits: i32, justify: i32, draws: i32, order: i32): void {
  const mask = drawMask(64 - justify - phaseBits);
  const belowAddress = <u64>-1 >> phaseBits;
  let e1 = <i64>nco.e1 << justify;
  let e2 = <i64>nco.e2 << justify;
  for (let at: usize = 0; at < bytes; at += 4) {
    let d: i64 = 0;
    if (draws > 0) d = <i64>(load<u32>(at * draws, DRAWS) & mask);
    if (draws > 1) d -= <i64>(load<u32>(at * draws, DRAWS + 4) & mask);
    d <<= 32 - phaseBits;
    const known = load<u64>(2 * at, PHASES) + d;
    const dithered: u64 = order === 1 ? known + e1 : known - e2 + (e1 << 1);
    e2 = e1;
    e1 = (dithered & belowAddress) - d;
    store<u32>(at, <u32>(dithered >> (64 - phaseBits)), ADDRESSES);
  }
  nco.e1 = <f64>(e1 >> justify);
  nco.e2 = <f64>(e2 >> justify);
}

@inline
function feedBackOfOrder(bytes: usize, nco: Registers, phaseBits: i32, justify: i32, draws: i32, order: i32): void {
  if (draws === 0) feedBackWith(bytes, nco, phaseBits, justify, 0, order);
  else if (draws === 1) feedBackWith(bytes, nco, phaseBits, justify, 1, order);
  else feedBackWith(bytes, nco, phaseBits, justify, 2, order);
}

export function feedBack(bytes: usize, nco: Registers, phaseBits: i32, justify: i32, draws: i32, order: i32): void {
  if (order === 1) feedBackOfOrder(bytes, nco, phaseBits, justify, draws, 1);
  else feedBackOfOrder(bytes, nco, phaseBits, justify, draws, 2);
}
