import { unfold } from '../table.ts';
import { ACW_FRACTION_BITS, type Loop } from './loop.ts';

const TWO_PI_Q16 = 411_775;
const Q16 = 65_536;

/**
 * Every setting, in doubles that hold exact integers; names are those of docs/arithmetic.md. It is one
 * function on purpose: a double passed to a helper that V8 does not inline would be boxed on the heap.
 */
export const generalLoop: Loop = (nco, mix, from, to, cosine) => {
  const { settings, table, modulus, step, peak, ditherGain } = nco.datapath;
  const { dither, correction, phaseBits } = settings;
  const { isSine } = table;
  const { entries, fcw, acwSlope } = nco;
  const draws = dither === 'none' ? 0 : dither === 'uniform' ? 1 : 2;
  const feedback = correction === 'feedback' ? 1 : correction === 'feedback2' ? 2 : 0;
  const feedforward = correction === 'feedforward' ? 1 : correction === 'feedforward2' ? 2 : 0;
  const folded = settings.storage === 'quarter';
  const quarter = 1 << (phaseBits - 2);
  const mask = 4 * quarter - 1;
  const lead = cosine ? quarter : 0;
  const perStep = 1 / step;
  const perRadian = 1 / (4 * quarter * Q16);
  // I subtracts a rounded term where Q adds one, so their ties fall opposite ways.
  const side = cosine ? -1 : 1;

  let phase = nco.acc + nco.pcw;
  let acw = nco.fineAcw | 0;
  let random = nco.random | 0;
  let { e1, e2 } = nco;
  for (let n = from; n < to; n++) {
    if (phase >= modulus) phase -= modulus;
    const u = feedback === 0 ? phase : feedback === 1 ? phase + e1 : phase + 2 * e1 - e2;
    let d = 0;
    for (let k = 0; k < draws; k++) {
      random ^= random << 13;
      random ^= random >>> 17;
      random ^= random << 5;
      const draw = Math.floor((Math.floor(((random >>> 0) * ditherGain) / 256) * step) / 4_294_967_296);
      d = k === 0 ? draw : d - draw;
    }
    const a = Math.floor((u + d) * perStep);
    e2 = e1;
    e1 = u - a * step;

    const address = (a + lead) & mask;
    let value = folded ? unfold(entries, quarter, address) : entries[address];
    if (feedforward !== 0) {
      const x = Math.floor(e1 * perStep * Q16);
      const ahead = (address + (isSine ? quarter : 1)) & mask;
      const next = folded ? unfold(entries, quarter, ahead) : entries[ahead];
      if (isSine) {
        const delta = Math.floor((x * TWO_PI_Q16) / Q16 + 0.5);
        const h = feedforward === 2 ? Math.floor(delta * delta * perRadian * 0.5 + 0.5) : 0;
        value += side * Math.floor(side * (next * delta - value * h) * perRadian + 0.5);
      } else {
        const behind = (address - 1) & mask;
        const previous = folded ? unfold(entries, quarter, behind) : entries[behind];
        const h = feedforward === 2 ? Math.floor((x * (x - Q16)) / (2 * Q16) + 0.5) : 0;
        value += Math.floor(((next - value) * x + (next - 2 * value + previous) * h) / Q16 + 0.5);
      }
      value = Math.min(peak, Math.max(value, -peak));
    }
    mix[n] += Math.floor((value * (acw >> ACW_FRACTION_BITS)) / Q16 + 0.5);
    phase += fcw;
    acw = (acw + acwSlope) | 0;
  }
  nco.random = random >>> 0;
  nco.e1 = e1;
  nco.e2 = e2;
};
