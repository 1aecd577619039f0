import type { Int } from '../../base/portable/int.ts';
import { exp2 } from '../../base/portable/math.ts';
import { FINE_STEP, FINE_UNITY, Registers, toWord } from '../../core/portable/registers.ts';
import { ACW, EVENT, FCW, PCW, SIGNALS, STRETCH } from './bus.ts';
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

/** Takes the bus's event, laid out as in core/packed-words.ts. */
export function applyWords(mixer: Mixer, nco: Registers): void {
  const cells = mixer.cells;
  const modulus = mixer.modulus;
  if (cells[EVENT + 1] >= 0) nco.fcw = toWord(cells[EVENT + 1] * modulus, modulus);
  if (cells[EVENT + 2] >= 0) nco.pcw = toWord(cells[EVENT + 2] * modulus, modulus);
  if (cells[EVENT + 3] >= 0) nco.fineAcw = Math.floor(cells[EVENT + 3]) * FINE_STEP;
  if (cells[EVENT + 4] === 1) nco.reset();
}

export function playSteady(mixer: Mixer, nco: Registers, count: Int, traced: boolean): void {
  if (traced) {
    mixer.beginTrace(nco);
    mixer.traceWords(nco, 0, count);
  }
  mixer.play(nco, 0, count);
}

/**
 * Plays with words that follow the bus's signals, and takes the clock from its event. Bit k of `moving` is set if
 * signal k has a value for each sample.
 */
export function playModulated(mixer: Mixer, nco: Registers, from: Int, to: Int, moving: Int): void {
  followFrequency(mixer, nco, from, to, moving);
  const cells = mixer.cells;
  const modulus = mixer.modulus;
  let pcw: number = 0;
  let acw: number = 0;
  for (let n = from; n < to; n++) {
    if (moving & 4 || n === from) {
      const degrees = cells[SIGNALS + 2 * STRETCH + (moving & 4 ? n : 0)];
      pcw = sum(nco.pcw, (degrees * modulus) / 360, modulus);
    }
    if (moving & 8 || n === from) {
      const fineAcw = nco.fineAcw * cells[SIGNALS + 3 * STRETCH + (moving & 8 ? n : 0)];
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
  const clock = cells[EVENT];
  const signedFcw = nco.fcw > modulus / 2 ? nco.fcw - modulus : nco.fcw;
  let cents: number = 0;
  let ratio: number = 1;
  let base = nco.fcw;
  for (let n = from; n < to; n++) {
    const nextCents = cells[SIGNALS + STRETCH + (moving & 2 ? n : 0)];
    if (nextCents !== cents) {
      cents = nextCents;
      ratio = exp2(cents / 1200);
      base = toWord(signedFcw * ratio, modulus);
    }
    const hertz = cells[SIGNALS + (moving & 1 ? n : 0)] * ratio;
    cells[FCW + n] = sum(base, (hertz * modulus) / clock, modulus);
  }
}

/** A word and an offset, which is rounded first and counts for nothing if it is not finite. */
function sum(word: number, offset: number, modulus: number): number {
  const total = word + toWord(offset, modulus);
  return total < modulus ? total : total - modulus;
}
