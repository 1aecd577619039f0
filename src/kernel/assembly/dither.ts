// Each step of xorshift32 waits for the one before. But a step is linear in the bits of the state, so the state
// 8, 16, 24… steps ahead is an XOR of table rows, and sixteen lanes can each run eight steps side by side.
import { DRAWS } from './scratch.ts';

const LANES: i32 = 16;
const STEPS: i32 = 8;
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
function stepLanes(r: v128): v128 {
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

/** Stores four successive draws of four lanes, each lane's in its own run of STEPS. */
@inline
function storeRuns(out: usize, first: v128, second: v128, third: v128, fourth: v128): void {
  const lowEarly = v128.shuffle<i32>(first, second, 0, 4, 1, 5);
  const highEarly = v128.shuffle<i32>(first, second, 2, 6, 3, 7);
  const lowLate = v128.shuffle<i32>(third, fourth, 0, 4, 1, 5);
  const highLate = v128.shuffle<i32>(third, fourth, 2, 6, 3, 7);
  v128.store(out, v128.shuffle<i64>(lowEarly, lowLate, 0, 2));
  v128.store(out, v128.shuffle<i64>(lowEarly, lowLate, 1, 3), 4 * STEPS);
  v128.store(out, v128.shuffle<i64>(highEarly, highLate, 0, 2), 8 * STEPS);
  v128.store(out, v128.shuffle<i64>(highEarly, highLate, 1, 3), 12 * STEPS);
}

/** The next LANES × STEPS states. */
function drawRow(random: u32, out: usize): void {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let rows: usize = 0; rows < 8 * 16 * 64; rows += 16 * 64, random >>= 4) {
    const row = rows + 64 * (random & 15);
    a = v128.xor(a, v128.load(row, JUMPS));
    b = v128.xor(b, v128.load(row, JUMPS + 16));
    c = v128.xor(c, v128.load(row, JUMPS + 32));
    d = v128.xor(d, v128.load(row, JUMPS + 48));
  }
  // The four vectors take turns, so that the processor always has one that is ready.
  for (let at = out; at < out + 4 * STEPS; at += 16) {
    const a1 = stepLanes(a), b1 = stepLanes(b), c1 = stepLanes(c), d1 = stepLanes(d);
    const a2 = stepLanes(a1), b2 = stepLanes(b1), c2 = stepLanes(c1), d2 = stepLanes(d1);
    const a3 = stepLanes(a2), b3 = stepLanes(b2), c3 = stepLanes(c2), d3 = stepLanes(d2);
    a = stepLanes(a3);
    b = stepLanes(b3);
    c = stepLanes(c3);
    d = stepLanes(d3);
    storeRuns(at, a1, a2, a3, a);
    storeRuns(at + 16 * STEPS, b1, b2, b3, b);
    storeRuns(at + 32 * STEPS, c1, c2, c3, c);
    storeRuns(at + 48 * STEPS, d1, d2, d3, d);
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
