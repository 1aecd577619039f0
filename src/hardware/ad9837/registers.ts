// The serial interface of the AD9837 and AD9833.
export const CHIP = { accumulatorBits: 28, phaseBits: 12, amplitudeBits: 10 };

/** The fastest MCLK that each is rated for. A plain `ad9837` is the B grade. */
export const RATED_CLOCKS = { ad9833: 25e6, ad9837: 16e6, ad9837a: 5e6, ad9837b: 16e6 };
export type ChipName = keyof typeof RATED_CLOCKS;
export const DEFAULT_CHIP: ChipName = 'ad9833';
export const DEFAULT_CLOCK = RATED_CLOCKS[DEFAULT_CHIP];

/** A frequency register is written in two halves. */
export const HALF_BITS = 14;
export const HALF_MASK = 2 ** HALF_BITS - 1;

/** D15 and D14. */
export const ADDRESS = { control: 0x0000, freq0: 0x4000, freq1: 0x8000, phase: 0xc000 };
export const CONTROL = {
  B28: 1 << 13,
  HLB: 1 << 12,
  FSEL: 1 << 11,
  PSEL: 1 << 10,
  RESET: 1 << 8,
  SLEEP1: 1 << 7,
  SLEEP12: 1 << 6,
  OPBITEN: 1 << 5,
  DIV2: 1 << 3,
  MODE: 1 << 1,
};
/** In a phase word, D13 chooses PHASE0 or PHASE1. */
const PHASE_SELECT_BIT = 13;
export const RESERVED_BITS = [9, 4, 2, 0];

/** The control bits of each output. */
export const WAVEFORMS = {
  sine: 0,
  triangle: CONTROL.MODE,
  square: CONTROL.OPBITEN | CONTROL.DIV2,
  'half-square': CONTROL.OPBITEN,
};
export type ChipWaveform = keyof typeof WAVEFORMS;

/** One word on the bus, and the sample before which it takes effect. */
export interface ChipWrite {
  /** The tick of the chip's clock, counted from 0. */
  at: number;
  /** All 16 bits. */
  word: number;
}

/** Which register a word went to, and for a frequency which part. */
export type Effect =
  { kind: 'control' } | { kind: 'phase' | 'held' | 'whole' | 'low' | 'high'; register: number };

/** All are 0 at power-up, though a real chip's are undefined. */
export class ChipRegisters {
  control = 0;
  readonly frequencies = [0, 0];
  readonly phases = [0, 0];
  /** With B28, a low half that waits for the very next word to bring its high half. */
  held: { register: number; low: number } | undefined;

  has(bit: keyof typeof CONTROL): boolean {
    return (this.control & CONTROL[bit]) !== 0;
  }

  get fcw(): number {
    return this.frequencies[Number(this.has('FSEL'))];
  }

  /** In 4096ths of a turn. */
  get phase(): number {
    return this.phases[Number(this.has('PSEL'))];
  }

  get waveform(): ChipWaveform {
    if (this.has('OPBITEN')) return this.has('DIV2') ? 'square' : 'half-square';
    return this.has('MODE') ? 'triangle' : 'sine';
  }

  /** What keeps the output still, if anything does. */
  get stoppedBy(): 'SLEEP12' | 'RESET' | 'SLEEP1' | undefined {
    if (this.has('SLEEP12') && !this.has('OPBITEN')) return 'SLEEP12';
    return (['RESET', 'SLEEP1'] as const).find((bit) => this.has(bit));
  }

  write(word: number): Effect {
    const { held } = this;
    const [address, data] = [word & ~HALF_MASK, word & HALF_MASK];
    this.held = undefined;
    if (address === ADDRESS.control) {
      this.control = data;
      return { kind: 'control' };
    }
    if (address === ADDRESS.phase) {
      this.phases[data >> PHASE_SELECT_BIT] = data & (2 ** CHIP.phaseBits - 1);
      return { kind: 'phase', register: data >> PHASE_SELECT_BIT };
    }
    const register = Number(address === ADDRESS.freq1);
    if (this.has('B28') && held?.register !== register) {
      this.held = { register, low: data };
      return { kind: 'held', register };
    }
    const kind = this.has('B28') ? 'whole' : this.has('HLB') ? 'high' : 'low';
    const old = this.frequencies[register];
    this.frequencies[register] =
      kind === 'low' ? (old & ~HALF_MASK) | data : (data << HALF_BITS) | (held?.low ?? old & HALF_MASK);
    return { kind, register };
  }
}
