import type { Int } from '../../base/portable/int.ts';

/** Fraction bits of a ramping ACW. With 13, unity is still a small integer that V8 never boxes. */
export const ACW_FRACTION_BITS: Int = 13;
export const FINE_UNITY: number = 536_870_912;
/** One step of the ACW, in the units of `fineAcw`. */
export const FINE_STEP: number = 8192;

// The slots of a packed write, after its sample. core/control-words.ts declares the words.
export const FCW_SLOT: Int = 1;
export const PCW_SLOT: Int = 2;
export const ACW_SLOT: Int = 3;
export const RESET_SLOT: Int = 4;
export const WORDS_SIZE: Int = 5;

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

  /** Takes a packed write. A word that is left out is NaN, which fails every comparison. */
  apply(words: Float64Array, modulus: number): void {
    if (words[FCW_SLOT] >= 0) this.fcw = toWord(words[FCW_SLOT] * modulus, modulus);
    if (words[PCW_SLOT] >= 0) this.pcw = toWord(words[PCW_SLOT] * modulus, modulus);
    if (words[ACW_SLOT] >= 0) this.fineAcw = Math.floor(words[ACW_SLOT]) * FINE_STEP;
    if (words[RESET_SLOT] === 1) this.reset();
  }

  copyFrom(other: Registers): void {
    this.acc = other.acc;
    this.fcw = other.fcw;
    this.pcw = other.pcw;
    this.fineAcw = other.fineAcw;
    this.e1 = other.e1;
    this.e2 = other.e2;
    this.random = other.random;
    this.acwSlope = other.acwSlope;
  }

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

/** A word and an offset, which is rounded first and counts for nothing if it is not finite. */
export function addToWord(word: number, offset: number, modulus: number): number {
  const total = word + toWord(offset, modulus);
  return total < modulus ? total : total - modulus;
}
