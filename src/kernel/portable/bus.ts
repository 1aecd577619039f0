import type { Int } from '../../base/portable/int.ts';
import { FINE_STEP, type Registers } from '../../core/portable/registers.ts';

/** The most samples that are rendered in one go. */
export const STRETCH: Int = 128;

// Where things lie in a bus's cells. All but the last two are STRETCH long.
export const COS: Int = 0;
export const SIN: Int = COS + STRETCH;
/** A block of the caller's, on its way through. */
export const BLOCK: Int = SIN + STRETCH;
/** The words of each sample. */
export const ACC: Int = BLOCK + STRETCH;
export const FCW: Int = ACC + STRETCH;
export const PCW: Int = FCW + STRETCH;
export const ACW: Int = PCW + STRETCH;
/** Hertz, cents, degrees and gain, one after the other. */
export const SIGNALS: Int = ACW + STRETCH;
/** e1, e2 and the generator at the start of a trace. */
export const TRACE_START: Int = SIGNALS + 4 * STRETCH;
/** One packed event. */
export const EVENT: Int = TRACE_START + 3;

/** What the plain mixer and the kernel's have in common: the cells through which all numbers come and go. */
export class Bus {
  /** 2^N and A. */
  modulus: number = 0;
  peak: number = 0;
  wantsCos: boolean = false;
  wantsSin: boolean = true;
  cells: Float64Array = new Float64Array(EVENT + 5);

  beginTrace(nco: Registers): void {
    this.cells[TRACE_START] = nco.e1;
    this.cells[TRACE_START + 1] = nco.e2;
    this.cells[TRACE_START + 2] = nco.random;
  }

  /** Writes the words that `nco` is about to use for `count` samples, from place `at` of the trace. */
  traceWords(nco: Registers, at: Int, count: Int): void {
    const cells = this.cells;
    let acc = nco.acc;
    let fineAcw = nco.fineAcw;
    for (let n = at; n < at + count; n++) {
      cells[ACC + n] = acc;
      cells[FCW + n] = nco.fcw;
      cells[PCW + n] = nco.pcw;
      cells[ACW + n] = Math.floor(fineAcw / FINE_STEP);
      acc += nco.fcw;
      if (acc >= this.modulus) acc -= this.modulus;
      fineAcw += nco.acwSlope;
    }
  }
}
