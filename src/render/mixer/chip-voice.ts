import type { Numbers } from '../../core/registers.ts';
import { MAX_TRACED_SAMPLES } from '../../core/word-trace.ts';
import { UNITY_ACW, wordRange } from '../../core/words.ts';
import { CHIP_MODULUS, Converter, MIDSCALE } from '../../hardware/ad9837/converter.ts';
import { CHIP, HALF_BITS } from '../../hardware/ad9837/registers.ts';
import { FADE_RANGES, Fade } from './fade.ts';

export const CHIP_WORD_RANGES = {
  fcw: wordRange(CHIP.accumulatorBits),
  phase: wordRange(CHIP.phaseBits),
  control: wordRange(HALF_BITS),
};
const REGISTER_RANGES = {
  ...CHIP_WORD_RANGES,
  acc: CHIP_WORD_RANGES.fcw,
  last: { min: -MIDSCALE, max: MIDSCALE - 1, integer: true },
  msb: wordRange(1),
  halved: wordRange(1),
};
export const CHIP_SHAPE = { registers: REGISTER_RANGES, fade: FADE_RANGES };
export type ChipSnapshot = Numbers<typeof CHIP_SHAPE>;

/** The AD9837 model as one of the mixer's sources. It stands still while it is faded out. */
export class ChipVoice {
  readonly converter = new Converter();
  readonly fade = new Fade();
  /** What `render` wrote: the codes less MIDSCALE. */
  readonly codes = new Float64Array(MAX_TRACED_SAMPLES);

  get sounding(): boolean {
    return this.fade.moving || this.fade.to > 0;
  }

  render(from: number, to: number): void {
    const { codes, fade } = this;
    codes.fill(0, from, to);
    if (!this.sounding) return;
    this.converter.render(codes, from, to);
    for (let n = from; n < to; n++) {
      codes[n] = Math.round((codes[n] * fade.acw) / UNITY_ACW);
      if (fade.moving) fade.elapsed++;
    }
  }

  snapshot(): ChipSnapshot {
    const { nco, control, last, msb, halved } = this.converter;
    const phase = (nco.pcw / CHIP_MODULUS) * 2 ** CHIP.phaseBits;
    return {
      registers: { fcw: nco.fcw, phase, control, acc: nco.acc, last, msb, halved },
      fade: this.fade.snapshot(),
    };
  }

  restore({ registers, fade }: ChipSnapshot): void {
    const { converter } = this;
    converter.set(registers.fcw, registers.phase, registers.control);
    converter.nco.acc = registers.acc;
    converter.last = registers.last;
    converter.msb = registers.msb;
    converter.halved = registers.halved;
    Object.assign(this.fade, fade);
  }
}
