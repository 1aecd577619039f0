// For N ≤ 32, L ≤ 16, full storage and no correction. The phase is left-justified in an int32, so that it
// wraps by itself, and entry × ACW fits an int32 too. V8 reloads each array's address and length on every pass
// of a loop, so the plain one takes several samples a pass.
import { ACW_FRACTION_BITS, type Loop, QUARTER_TURN } from './loop.ts';

function scaled(entry: number, acw: number): number {
  return (Math.imul(entry, acw) + 0x8000) >> 16;
}

export const plainLoop: Loop = (nco, mix, from, to, cosine) => {
  const { settings } = nco.datapath;
  const { entries } = nco;
  const justify = 32 - settings.accumulatorBits;
  const truncate = 32 - settings.phaseBits;
  const fcw = nco.fcw << justify;
  const slope = nco.acwSlope | 0;
  let phase = (((nco.acc + nco.pcw) << justify) + (cosine ? QUARTER_TURN : 0)) | 0;
  let acw = nco.fineAcw | 0;
  let n = from;
  const level = acw >> ACW_FRACTION_BITS;
  // A held note's ACW stands still, and a slow ramp's mostly does.
  if (level === (acw + Math.imul(slope, to - from)) >> ACW_FRACTION_BITS) {
    for (; n < to - 7; n += 8) {
      mix[n] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
      mix[(n + 1) | 0] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
      mix[(n + 2) | 0] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
      mix[(n + 3) | 0] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
      mix[(n + 4) | 0] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
      mix[(n + 5) | 0] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
      mix[(n + 6) | 0] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
      mix[(n + 7) | 0] += scaled(entries[phase >>> truncate], level);
      phase = (phase + fcw) | 0;
    }
  }
  for (; n < to - 1; n += 2) {
    mix[n] += scaled(entries[phase >>> truncate], acw >> ACW_FRACTION_BITS);
    phase = (phase + fcw) | 0;
    acw = (acw + slope) | 0;
    mix[(n + 1) | 0] += scaled(entries[phase >>> truncate], acw >> ACW_FRACTION_BITS);
    phase = (phase + fcw) | 0;
    acw = (acw + slope) | 0;
  }
  if (n < to) mix[n] += scaled(entries[phase >>> truncate], acw >> ACW_FRACTION_BITS);
};

/** Uniform dither of one whole table step. */
export const ditheredLoop: Loop = (nco, mix, from, to, cosine) => {
  const { settings } = nco.datapath;
  const { entries } = nco;
  const { phaseBits } = settings;
  const justify = 32 - settings.accumulatorBits;
  const truncate = 32 - phaseBits;
  const fcw = nco.fcw << justify;
  const slope = nco.acwSlope | 0;
  let phase = (((nco.acc + nco.pcw) << justify) + (cosine ? QUARTER_TURN : 0)) | 0;
  let acw = nco.fineAcw | 0;
  let random = nco.random | 0;
  for (let n = from; n < to; n++) {
    random ^= random << 13;
    random ^= random >>> 17;
    random ^= random << 5;
    // The draw's bits below the accumulator meet only zeros, so they cannot carry and need no mask.
    mix[n] += scaled(entries[(phase + (random >>> phaseBits)) >>> truncate], acw >> ACW_FRACTION_BITS);
    phase = (phase + fcw) | 0;
    acw = (acw + slope) | 0;
  }
  nco.random = random >>> 0;
};
