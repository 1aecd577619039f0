// Each step of xorshift32 waits for the one before. But a step is linear in the bits of the state, so the state
// 8, 16, 24… steps ahead is an XOR of table rows, and sixteen lanes can each run eight steps side by side.
import { DRAWS } from './scratch.ts';

const LANES: i32 = 16;
export const STEPS: i32 = 8;
/** Fewer draws than this are not worth the jump. */
const FEW: i32 = 12;
/** For each of the state's eight nibbles and each of its values, where the lanes start. */
const JUMPS: usize = memory.data(8 * 16 * LANES * 4, 64);

@inline
function step(r: u32): u32 {
  r ^= r << 13;
  r ^= r >> 17;
  return r ^ (r << 5);
}

@inline
export function stepLanes(r: v128): v128 {
  r = v128.xor(r, i32x4.shl(r, 13));
  r = v128.xor(r, i32x4.shr_u(r, 17));
  return v128.xor(r, i32x4.shl(r, 5));
}

for (let row: u32 = 0; row < 8 * 16; row++) {
  let r: u32 = (row & 15) << (4 * (row >> 4));
  for (let lane = 0; lane < LANES; lane++) {
    store<u32>(JUMPS + 4 * (row * LANES + lane), r);
    for (let k = 0; k < STEPS; k++) r = step(r);
  }
}

/** Four more draws of each lane of `r`, each lane's to its own run of STEPS. */
@inline
function drawFour(r: v128, out: usize): v128 {
  const first = stepLanes(r);
  const second = stepLanes(first);
  const third = stepLanes(second);
  const fourth = stepLanes(third);
  const lowEarly = v128.shuffle<i32>(first, second, 0, 4, 1, 5);
  const highEarly = v128.shuffle<i32>(first, second, 2, 6, 3, 7);
  const lowLate = v128.shuffle<i32>(third, fourth, 0, 4, 1, 5);
  const highLate = v128.shuffle<i32>(third, fourth, 2, 6, 3, 7);
  v128.store(out, v128.shuffle<i64>(lowEarly, lowLate, 0, 2));
  v128.store(out, v128.shuffle<i64>(lowEarly, lowLate, 1, 3), 4 * STEPS);
  v128.store(out, v128.shuffle<i64>(highEarly, highLate, 0, 2), 8 * STEPS);
  v128.store(out, v128.shuffle<i64>(highEarly, highLate, 1, 3), 12 * STEPS);
  return fourth;
}

/** Where the four lanes of one vector start. */
@inline
export function jump(random: u32, vector: usize): v128 {
  const low = v128.xor(jumpBy(random, 0, vector), jumpBy(random, 2, vector));
  return v128.xor(low, v128.xor(jumpBy(random, 4, vector), jumpBy(random, 6, vector)));
}

/** The share of that which two nibbles have. */
@inline
function jumpBy(random: u32, nibble: u32, vector: usize): v128 {
  const first = v128.load(JUMPS + 1024 * nibble + 64 * ((random >> (4 * nibble)) & 15) + 16 * vector);
  return v128.xor(first, v128.load(JUMPS + 1024 * (nibble + 1) + 64 * ((random >> (4 * nibble + 4)) & 15) + 16 * vector));
}

/** The next LANES × STEPS states. */
function drawRow(random: u32, out: usize): void {
  let a = jump(random, 0);
  let b = jump(random, 1);
  let c = jump(random, 2);
  let d = jump(random, 3);
  for (let at = out; at < out + 4 * STEPS; at += 16) {
    a = drawFour(a, at);
    b = drawFour(b, at + 16 * STEPS);
    c = drawFour(c, at + 32 * STEPS);
    d = drawFour(d, at + 48 * STEPS);
  }
}

function scaleDraws(bytes: usize, gain: i32): void {
  const m = i32x4.splat(gain);
  for (let at: usize = 0; at < bytes; at += 16) {
    const r = v128.load(at, DRAWS);
    const low = i32x4.mul(i32x4.shr_u(i32x4.shl(r, 24), 24), m);
    v128.store(at, i32x4.add(i32x4.mul(i32x4.shr_u(r, 8), m), i32x4.shr_u(low, 8)), DRAWS);
  }
}

/** Fills DRAWS with `count` values at a gain of M, and returns the generator's new state. */
export function draw(random: u32, count: i32, gain: i32): u32 {
  const bytes: usize = 4 * count;
  if (count < FEW) {
    for (let at: usize = 0; at < bytes; at += 4) store<u32>(at, (random = step(random)), DRAWS);
  } else {
    drawRow(random, DRAWS);
    if (count > LANES * STEPS) drawRow(load<u32>(DRAWS + 4 * LANES * STEPS - 4), DRAWS + 4 * LANES * STEPS);
    random = load<u32>(DRAWS + bytes - 4);
  }
  if (gain < 256) scaleDraws(bytes, gain);
  return random;
}
