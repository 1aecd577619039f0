import type { Int } from '../../base/portable/int.ts';

/** Fraction bits of a ramping ACW. With 13, unity is still a small integer that V8 never boxes. */
export const ACW_FRACTION_BITS: Int = 13;
export const FINE_UNITY: number = 536_870_912;
/** One step of the ACW, in the units of `fineAcw`. */
export const FINE_STEP: number = 8192;

/** All that an NCO remembers. Every value is a whole number. */
export class Registers {
  acc: number = 0;
  fcw: number = 0;
  pcw: number = 0;
  /** The ACW × 2^ACW_FRACTION_BITS. */
  fineAcw: number = FINE_UNITY;
  e1: number = 0;
  e2: number = 0;
  /** The xorshift32 state, unsigned. */
  random: number = 1;
  /** Added to `fineAcw` after each sample. Whoever sets it stops the ramp within 0 to unity. */
  acwSlope: number = 0;

  reset(): void {
    this.acc = 0;
    this.e1 = 0;
    this.e2 = 0;
  }

  /** Keeps phase and frequency as closely as it can when 2^N changes. */
  rescale(oldModulus: number, modulus: number, keepsErrors: boolean): void {
    const scale = modulus / oldModulus;
    this.acc = Math.floor(this.acc * scale);
    this.fcw = toWord(this.fcw * scale, modulus);
    this.pcw = toWord(this.pcw * scale, modulus);
    if (keepsErrors) return;
    this.e1 = 0;
    this.e2 = 0;
  }
}

/** Rounded half up, mod 2^N. NaN and the infinities give 0. */
export function toWord(value: number, modulus: number): number {
  const whole = Math.round(value);
  if (whole > 0 && whole < modulus) return whole;
  const word = whole - Math.floor(whole / modulus) * modulus;
  return word > 0 ? word : 0;
}
