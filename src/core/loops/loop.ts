import type { Nco } from '../nco.ts';

/** Fraction bits of a ramping ACW. With 13, unity is still a small integer that V8 never boxes. */
export const ACW_FRACTION_BITS = 13;

/** Of a phase that is left-justified in 32 bits. */
export const QUARTER_TURN = 1 << 30;

/**
 * Adds samples `from` to `to` − 1 of I (`cosine`) or Q to `mix`. A loop moves the dither generator and
 * the error feedback on; its caller moves the accumulator and the ACW. Every loop gives the same integers.
 */
export type Loop = (nco: Nco, mix: Float64Array, from: number, to: number, cosine: boolean) => void;
