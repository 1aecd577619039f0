// The kernel is compiled with assembly/frequency.ts in place of this file.
import type { Int } from '../../base/portable/int.ts';
import { exp2 } from '../../base/portable/math.ts';
import { addToWord, type Registers, toWord } from '../../core/portable/registers.ts';
import { type Bus, bitOf, CENTS, CLOCK, FCW, HERTZ } from './bus.ts';

/** Fills the bus's FCW row from its HERTZ and CENTS. `moving` has the bit of each that is no constant. */
export function followFrequency(bus: Bus, nco: Registers, from: Int, to: Int, moving: Int): void {
  const cells = bus.cells;
  const modulus = bus.modulus;
  const clock = cells[CLOCK];
  const signedFcw = nco.fcw > modulus / 2 ? nco.fcw - modulus : nco.fcw;
  const hertzMove = moving & bitOf(HERTZ);
  const centsMove = moving & bitOf(CENTS);
  let cents: number = 0;
  let ratio: number = 1;
  let base = nco.fcw;
  for (let n = from; n < to; n++) {
    const nextCents = cells[CENTS + (centsMove ? n : 0)];
    if (nextCents !== cents) {
      cents = nextCents;
      ratio = exp2(cents / 1200);
      base = toWord(signedFcw * ratio, modulus);
    }
    const hertz = cells[HERTZ + (hertzMove ? n : 0)] * ratio;
    cells[FCW + n] = addToWord(base, (hertz * modulus) / clock, modulus);
  }
}
