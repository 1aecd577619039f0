import { Datapath } from '../../core/datapath.ts';
import { PlainNco } from '../../core/nco.ts';
import { resolveSettings } from '../../core/settings.ts';
import { CHIP, type ChipRegisters, CONTROL } from './registers.ts';

export const MIDSCALE = 2 ** (CHIP.amplitudeBits - 1);
const ENTRIES = 2 ** CHIP.phaseBits;
export const CHIP_MODULUS = 2 ** CHIP.accumulatorBits;

/** A ROM of codes less MIDSCALE, from its positive half. The other is that with every bit inverted. */
function rom(positiveHalf: (address: number) => number): Datapath {
  const entries = Int32Array.from({ length: ENTRIES }, (_, k) =>
    k < ENTRIES / 2 ? positiveHalf(k) : ~positiveHalf(k - ENTRIES / 2),
  );
  return new Datapath(resolveSettings(CHIP), { entries, bands: 1, isSine: false });
}

/** What the registers hand to the converter. A `stride` of n keeps every nth code. */
export function converterWords(
  { fcw, phase, control }: ChipRegisters,
  stride: number,
): [fcw: number, phase: number, control: number] {
  return [Math.imul(fcw, stride) & (CHIP_MODULUS - 1), phase, control];
}

/** The chip behind its registers: the core's NCO with the chip's ROM, and the gates between it and the pin. */
export class Converter {
  private readonly sine = rom((k) => Math.floor((MIDSCALE - 0.5) * Math.sin((2 * Math.PI * k) / ENTRIES)));
  private readonly triangle = rom((k) => Math.min(k, ENTRIES / 2 - 1 - k) >> 1);
  readonly nco = new PlainNco(this.sine);
  control = 0;
  /** The latest code less MIDSCALE, its top bit, and that bit divided by two. */
  last = 0;
  msb = 1;
  halved = 1;

  /** Whether the accumulator moves. */
  get running(): boolean {
    return (this.control & (CONTROL.RESET | CONTROL.SLEEP1)) === 0;
  }

  /** `phase` is in 4096ths of a turn. */
  set(fcw: number, phase: number, control: number): void {
    const { nco } = this;
    this.control = control;
    nco.datapath = (control & (CONTROL.OPBITEN | CONTROL.MODE)) === CONTROL.MODE ? this.triangle : this.sine;
    nco.fcw = fcw;
    nco.pcw = phase * (CHIP_MODULUS / ENTRIES);
    if ((control & CONTROL.RESET) === 0) return;
    nco.reset();
    this.last = 0;
    this.msb = 1;
    this.halved = 1;
  }

  /** Writes the codes less MIDSCALE. `out` is zero from `from` to `to`. */
  render(out: Float64Array, from: number, to: number): void {
    const { control } = this;
    const square = (control & CONTROL.OPBITEN) !== 0;
    if (this.running) this.nco.render(null, out, from, to);
    else out.fill(this.last, from, to);
    for (let n = from; n < to; n++) {
      const msb = out[n] >= 0 ? 1 : 0;
      if (msb > this.msb) this.halved ^= 1;
      this.msb = msb;
      this.last = out[n];
      // The pin shows the top bit even while the code stands still, so it is never at midscale.
      if (square) out[n] = (control & CONTROL.DIV2 ? msb : this.halved) ? MIDSCALE - 1 : -MIDSCALE;
    }
    if (control & CONTROL.SLEEP12 && !square) out.fill(-MIDSCALE, from, to);
  }
}
