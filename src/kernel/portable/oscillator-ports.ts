import type { Int } from '../../base/portable/int.ts';
import { exp2 } from '../../base/portable/math.ts';
import { FINE_STEP, FINE_UNITY, Registers, toWord } from '../../core/portable/registers.ts';
import { ACW, bitOf, CENTS, CLOCK, DEGREES, FCW, GAIN, HERTZ, PCW } from './bus.ts';
import type { Mixer } from './mixer.ts';

export function newRegisters(): Registers {
  return new Registers();
}

/** Follows a change of the mixer's settings. A `seed` of 0 leaves the generator alone. */
export function rescaleRegisters(
  mixer: Mixer,
  nco: Registers,
  oldModulus: number,
  keepsErrors: boolean,
  seed: number,
): void {
  nco.rescale(oldModulus, mixer.modulus, keepsErrors);
  if (seed > 0) nco.random = seed;
}

/** Takes the bus's event as a packed write. */
export function applyWords(mixer: Mixer, nco: Registers): void {
  nco.apply(mixer.event, mixer.modulus);
}

export function playSteady(mixer: Mixer, nco: Registers, count: Int, traced: boolean): void {
  if (traced) {
    mixer.beginTrace(nco);
    mixer.traceWords(nco, 0, count);
  }
  mixer.play(nco, 0, count);
}

/** Plays with words that follow the bus's signals. `moving` has the bit of each that is no constant. */
export function playModulated(mixer: Mixer, nco: Registers, from: Int, to: Int, moving: Int): void {
  followFrequency(mixer, nco, from, to, moving);
  const cells = mixer.cells;
  const modulus = mixer.modulus;
  const degreesMove = moving & bitOf(DEGREES);
  const gainMoves = moving & bitOf(GAIN);
  let pcw: number = 0;
  let acw: number = 0;
  for (let n = from; n < to; n++) {
    if (degreesMove || n === from) {
      const degrees = cells[DEGREES + (degreesMove ? n : 0)];
      pcw = sum(nco.pcw, (degrees * modulus) / 360, modulus);
    }
    if (gainMoves || n === from) {
      const fineAcw = nco.fineAcw * cells[GAIN + (gainMoves ? n : 0)];
      acw = Math.round((fineAcw > FINE_UNITY ? FINE_UNITY : fineAcw > 0 ? fineAcw : 0) / FINE_STEP);
    }
    cells[PCW + n] = pcw;
    cells[ACW + n] = acw;
  }
  mixer.playWords(nco, from, to);
}

function followFrequency(mixer: Mixer, nco: Registers, from: Int, to: Int, moving: Int): void {
  const cells = mixer.cells;
  const modulus = mixer.modulus;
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
    cells[FCW + n] = sum(base, (hertz * modulus) / clock, modulus);
  }
}

/** A word and an offset, which is rounded first and counts for nothing if it is not finite. */
function sum(word: number, offset: number, modulus: number): number {
  const total = word + toWord(offset, modulus);
  return total < modulus ? total : total - modulus;
}
