import { ACW_FRACTION_BITS, type Loop, QUARTER_TURN } from './loop.ts';

/** Adding this and taking it away rounds a double to a whole number, with no trip through an integer. */
const ROUNDER = 1.5 * 2 ** 52;
/** 2π·2^16 is 6·2^16 and this. Taken apart, its product with 16 bits fits an int32. */
const TWO_PI_FRACTION = 18_559;

/**
 * Feedforward of either order on a whole sine table, without dither, for B ≤ 16. The phase is left-justified
 * in 48 bits, of which the address and the error both lie in the high 32.
 */
export const feedforwardLoop: Loop = (nco, mix, from, to, cosine) => {
  const { settings, modulus } = nco.datapath;
  const { entries } = nco;
  const { phaseBits } = settings;
  const truncate = 32 - phaseBits;
  const perRadian = 1 / (65_536 * (1 << phaseBits));
  const perDeltaSquared = settings.correction === 'feedforward2' ? perRadian / 2 : 0;
  // Half of a value's last bit keeps it off a tie. I subtracts a rounded term where Q adds one, so its ties go down.
  const tie = cosine ? -perRadian / 2 : perRadian / 2;

  const tieUp = perRadian / 4;
  // As doubles, or each comparison would convert them anew.
  const highest = nco.datapath.peak + ROUNDER - ROUNDER;
  const lowest = -highest;

  const justify = 2 ** 48 / modulus;
  const start = (nco.acc + nco.pcw) * justify;
  const fcw = nco.fcw * justify;
  const fcwHigh = (fcw / 65_536) | 0;
  const fcwLow = fcw & 0xffff;
  let high = (((start / 65_536) | 0) + (cosine ? QUARTER_TURN : 0)) | 0;
  let low = start & 0xffff;
  let acw = nco.fineAcw | 0;
  const acwSlope = nco.acwSlope | 0;
  for (let n = from; n < to; n++) {
    const x = (high << phaseBits) >>> 16;
    const delta = (Math.imul(x, 6) + ((Math.imul(x, TWO_PI_FRACTION) + 0x8000) >> 16)) | 0;
    const entry = entries[high >>> truncate];
    const slope = entries[(high + QUARTER_TURN) >>> truncate];
    const h = delta * perDeltaSquared * delta + tieUp + ROUNDER - ROUNDER;
    let value = slope * perRadian * delta - entry * perRadian * h + tie + ROUNDER + (entry - ROUNDER);
    if (value > highest) value = highest;
    else if (value < lowest) value = lowest;
    mix[n] += value * ((acw >> ACW_FRACTION_BITS) / 65_536) + 1 / 131_072 + ROUNDER - ROUNDER;
    low = (low + fcwLow) | 0;
    high = (high + fcwHigh + (low >> 16)) | 0;
    low &= 0xffff;
    acw = (acw + acwSlope) | 0;
  }
};
