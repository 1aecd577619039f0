// Takes the place of portable/frequency.ts in the kernel, and makes the same operations on two samples at a time.
import { exp2 } from '../../base/portable/math.ts';
import { Registers } from '../../core/portable/registers.ts';
import { bitOf, Bus, CENTS, CLOCK, FCW, HERTZ } from '../portable/bus.ts';
import { both, PHASES, ROUNDER } from './scratch.ts';

/** The even and the odd terms of `exp2`'s series, from r² and r³ on. */
const EVEN: usize = memory.data<f64>([0.5, 1.0 / 24, 1.0 / 720, 1.0 / 40_320, 1.0 / 3_628_800, 1.0 / 479_001_600]);
const ODD: usize = memory.data<f64>([1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362_880, 1.0 / 39_916_800, 1.0 / 6_227_020_800.0]);
const HALF: usize = EVEN;
const ONE: usize = memory.data<f64>([1]);
const LN2: usize = memory.data<f64>([Math.LN2]);
const OCTAVE: usize = memory.data<f64>([1200]);
/** Beyond ±1,000 octaves `exp2` gives 0 or infinity. Those and ±1,000 itself all make a word of 0. */
const LOWEST: usize = memory.data<f64>([-1000]);
const HIGHEST: usize = memory.data<f64>([1000]);
/** Leaves a whole number in a double's low bits, with the bias of an exponent added. */
const BIASED: usize = memory.data<f64>([ROUNDER + 1023]);

@inline
function series(terms: usize, s: v128): v128 {
  let sum = f64x2.add(both(terms + 32), f64x2.mul(s, both(terms + 40)));
  sum = f64x2.add(both(terms + 24), f64x2.mul(s, sum));
  sum = f64x2.add(both(terms + 16), f64x2.mul(s, sum));
  sum = f64x2.add(both(terms + 8), f64x2.mul(s, sum));
  return f64x2.add(both(terms), f64x2.mul(s, sum));
}

/** As `Math.round`, which takes halves up. */
@inline
function round(x: v128): v128 {
  const up = f64x2.ceil(x);
  return f64x2.sub(up, v128.and(f64x2.gt(f64x2.sub(up, both(HALF)), x), both(ONE)));
}

/** A whole number mod 2^N. NaN and the infinities give 0. */
@inline
function wrap(whole: v128, modulus: v128, perModulus: v128): v128 {
  const word = f64x2.sub(whole, f64x2.mul(f64x2.floor(f64x2.mul(whole, perModulus)), modulus));
  return f64x2.pmax(f64x2.splat(0), word);
}

/** Fills the FCW row with the ratios that CENTS stands for. Short passes let the processor overlap more samples. */
function toRatios(first: usize, end: usize): void {
  for (let at = first; at < end; at += 16) {
    const octaves = f64x2.pmin(f64x2.pmax(f64x2.div(v128.load(at, 8 * CENTS), both(OCTAVE)), both(LOWEST)), both(HIGHEST));
    const whole = round(octaves);
    v128.store(at - first, f64x2.mul(f64x2.sub(octaves, whole), both(LN2)), PHASES);
    v128.store(at, i64x2.shl(f64x2.add(whole, both(BIASED)), 52), 8 * FCW);
  }
  for (let at = first; at < end; at += 16) {
    const r = v128.load(at - first, PHASES);
    const s = f64x2.mul(r, r);
    const rest = f64x2.add(series(EVEN, s), f64x2.mul(r, series(ODD, s)));
    const power = f64x2.add(both(ONE), f64x2.add(r, f64x2.mul(s, rest)));
    v128.store(at, f64x2.mul(power, v128.load(at, 8 * FCW)), 8 * FCW);
  }
}

export function followFrequency(bus: Bus, nco: Registers, from: i32, to: i32, moving: i32): void {
  const cells = bus.cells;
  const first = cells.dataStart + 8 * (from & ~1);
  const end = cells.dataStart + 8 * to;
  if (moving & bitOf(CENTS)) toRatios(first, end);
  else cells.fill(exp2(cells[CENTS] / 1200), FCW + from, FCW + to);
  if (!(moving & bitOf(HERTZ))) cells.fill(cells[HERTZ], HERTZ + from, HERTZ + to);

  const modulus = f64x2.splat(bus.modulus);
  const perModulus = f64x2.splat(1 / bus.modulus);
  const clock = f64x2.splat(cells[CLOCK]);
  const signedFcw = nco.fcw > bus.modulus / 2 ? nco.fcw - bus.modulus : nco.fcw;
  for (let at = first; at < end; at += 16) {
    const ratio = v128.load(at, 8 * FCW);
    const hertz = f64x2.mul(v128.load(at, 8 * HERTZ), ratio);
    let fcw = wrap(round(f64x2.div(f64x2.mul(hertz, modulus), clock)), modulus, perModulus);
    // A Tone oscillator is tuned by its signals alone.
    if (signedFcw !== 0) {
      fcw = f64x2.add(fcw, wrap(round(f64x2.mul(f64x2.splat(signedFcw), ratio)), modulus, perModulus));
      fcw = f64x2.sub(fcw, v128.and(f64x2.ge(fcw, modulus), modulus));
    }
    v128.store(at, fcw, 8 * FCW);
  }
}
