import { Datapath } from '../../core/datapath.ts';
import { Nco } from '../../core/nco.ts';
import { fillBlocks } from '../../core/sample-stream.ts';
import { resolveSettings } from '../../core/settings.ts';
import { CHIP, type ChipWrite, Registers } from './registers.ts';

export const MIDSCALE = 512;
const ENTRIES = 2 ** CHIP.phaseBits;
const MODULUS = 2 ** CHIP.accumulatorBits;

/** A ROM of codes less MIDSCALE, from its positive half. The other is that with every bit inverted. */
function rom(positiveHalf: (address: number) => number): Datapath {
  const entries = Int32Array.from({ length: ENTRIES }, (_, k) =>
    k < ENTRIES / 2 ? positiveHalf(k) : ~positiveHalf(k - ENTRIES / 2),
  );
  return new Datapath(resolveSettings(CHIP), { entries, bands: 1, isSine: false });
}

/** The core's NCO with the chip's ROM, and the gates between it and the pin. */
class Chip {
  readonly registers = new Registers();
  private readonly sine = rom((k) => Math.floor((MIDSCALE - 0.5) * Math.sin((2 * Math.PI * k) / ENTRIES)));
  private readonly triangle = rom((k) => Math.min(k, ENTRIES / 2 - 1 - k) >> 1);
  private readonly nco = new Nco(this.sine);
  private last = 0;
  private msb = true;
  private halved = true;

  write(word: number, stride: number): void {
    const { registers, nco } = this;
    registers.write(word);
    nco.datapath = registers.waveform === 'triangle' ? this.triangle : this.sine;
    const fcw = Math.imul(registers.fcw, stride) & (MODULUS - 1);
    nco.write({ fcw, pcw: registers.phase * (MODULUS / ENTRIES), reset: registers.has('RESET') });
    if (registers.has('RESET')) [this.last, this.msb, this.halved] = [0, true, true];
  }

  /** `out` is zero from `from` to `to`. */
  render(out: Float64Array, from: number, to: number): void {
    const { registers } = this;
    const { waveform, stoppedBy } = registers;
    if (registers.has('RESET') || registers.has('SLEEP1')) out.fill(this.last, from, to);
    else {
      this.nco.render(null, out, from, to);
      for (let n = from; n < to; n++) {
        const msb = out[n] >= 0;
        if (msb && !this.msb) this.halved = !this.halved;
        this.msb = msb;
        if (waveform === 'square' || waveform === 'half-square') {
          out[n] = (waveform === 'square' ? msb : this.halved) ? MIDSCALE - 1 : -MIDSCALE;
        }
      }
      this.last = out[to - 1];
    }
    if (stoppedBy === 'SLEEP12') out.fill(-MIDSCALE, from, to);
  }
}

/** Blocks of the DAC's codes less MIDSCALE, for writes in order of time. A `stride` takes every so manyth code. */
export function dacBlocks(writes: ChipWrite[], samples: number, stride = 1): Iterable<Int32Array[]> {
  const chip = new Chip();
  let next = 0;
  const due = (): number => Math.ceil((writes[next]?.at ?? Number.POSITIVE_INFINITY) / stride);
  return fillBlocks('sin', samples, (_, out, start, length) => {
    for (let from = 0; from < length; ) {
      while (due() <= start + from) chip.write(writes[next++].word, stride);
      const to = Math.min(length, due() - start);
      chip.render(out as Float64Array, from, to);
      from = to;
    }
  });
}

/** The same as codes from 0 to 1023. */
export function* codeBlocks(writes: ChipWrite[], samples: number): Generator<Int32Array[]> {
  for (const [block] of dacBlocks(writes, samples)) yield [block.map((value) => value + MIDSCALE)];
}
