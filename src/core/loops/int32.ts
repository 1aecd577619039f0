// For N ≤ 32, L ≤ 16, full storage and no correction. The phase is left-justified in an int32, so that it
// wraps by itself, and entry × ACW fits an int32 too.
import { ACW_FRACTION_BITS, type Loop } from './loop.ts';

const QUARTER_TURN = 1 << 30;

export const plainLoop: Loop = (nco, mix, from, to, cosine) => {
  const { settings, table } = nco.datapath;
  const { entries } = table;
  const { band, acwSlope } = nco;
  const justify = 32 - settings.accumulatorBits;
  const truncate = 32 - settings.phaseBits;
  const fcw = nco.fcw << justify;
  let phase = (((nco.acc + nco.pcw) << justify) + (cosine ? QUARTER_TURN : 0)) | 0;
  let acw = nco.fineAcw | 0;
  for (let n = from; n < to; n++) {
    mix[n] += (Math.imul(entries[band + (phase >>> truncate)], acw >> ACW_FRACTION_BITS) + 0x8000) >> 16;
    phase = (phase + fcw) | 0;
    acw = (acw + acwSlope) | 0;
  }
};

/** Uniform dither of one whole table step. */
export const ditheredLoop: Loop = (nco, mix, from, to, cosine) => {
  const { settings, table } = nco.datapath;
  const { entries } = table;
  const { phaseBits } = settings;
  const { band, acwSlope } = nco;
  const justify = 32 - settings.accumulatorBits;
  const truncate = 32 - phaseBits;
  const fcw = nco.fcw << justify;
  let phase = (((nco.acc + nco.pcw) << justify) + (cosine ? QUARTER_TURN : 0)) | 0;
  let acw = nco.fineAcw | 0;
  let random = nco.random | 0;
  for (let n = from; n < to; n++) {
    random ^= random << 13;
    random ^= random >>> 17;
    random ^= random << 5;
    // The draw's bits below the accumulator meet only zeros, so they cannot carry and need no mask.
    const address = (phase + (random >>> phaseBits)) >>> truncate;
    mix[n] += (Math.imul(entries[band + address], acw >> ACW_FRACTION_BITS) + 0x8000) >> 16;
    phase = (phase + fcw) | 0;
    acw = (acw + acwSlope) | 0;
  }
  nco.random = random >>> 0;
};
