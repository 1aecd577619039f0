import FFT from 'fft.js';
import { numberField } from '../base/fields.ts';
import type { Hertz } from '../core/words.ts';
import { gaussian, xorshift } from './xorshift.ts';

export const ROOM_FIELD = numberField({
  label: 'Room',
  help: 'time that a simulated echo takes to fall by 60 dB (RT60); a longer echo is also louder',
  unit: 's',
  min: 0,
  max: 1,
  default: 0,
});

/** RT60, and the direct sound over the echo in dB. The middle three are the benchmark's rooms. */
const ROOMS = [
  { rt60: 0, direct: 30 },
  { rt60: 0.3, direct: 10 },
  { rt60: 0.4, direct: 0 },
  { rt60: 0.6, direct: -6 },
  { rt60: 1, direct: -9 },
];
/** The echo's delay, which is also the convolution's block: a shorter one costs more time. */
const FIRST_ECHO_SECONDS = 0.005;
/** Any fixed seed, so that a room always sounds the same. */
const ROOM_SEED = 0x2545f491;

function directOverEcho(rt60: number): number {
  const next = ROOMS.findIndex((room, k) => k > 0 && (room.rt60 >= rt60 || k === ROOMS.length - 1));
  const [dry, wet] = [ROOMS[next - 1], ROOMS[next]];
  return dry.direct + ((wet.direct - dry.direct) * (rt60 - dry.rt60)) / (wet.rt60 - dry.rt60);
}

/**
 * The direct sound and a tail of decaying noise, with a power gain of 1 over all frequencies. The tail is
 * convolved in blocks and begins one block late, so the direct sound is not delayed.
 */
export class Echo {
  private readonly direct: number;
  private readonly block: number;
  private readonly fft: FFT;
  /** The spectra of the tail's blocks, and of as many blocks of input, newest first. */
  private readonly tail: Float64Array[] = [];
  private readonly history: Float64Array[];
  /** The last block of input, and the one being filled. */
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private filled = 0;

  constructor(
    clock: Hertz,
    readonly rt60: number,
  ) {
    const block = 2 ** Math.max(2, Math.round(Math.log2(FIRST_ECHO_SECONDS * clock)));
    const random = xorshift(ROOM_SEED);
    const decay = Math.log(1000) / (rt60 * clock);
    const echoShare = 1 / (1 + 10 ** (directOverEcho(rt60) / 10));
    const gain = Math.sqrt(echoShare * -Math.expm1(-2 * decay));
    this.direct = Math.sqrt(1 - echoShare);
    this.block = block;
    this.fft = new FFT(2 * block);
    this.input = new Float64Array(2 * block);
    this.output = new Float64Array(4 * block);
    for (let from = 0; from < rt60 * clock; from += block) {
      const taps = this.input.map((_, n) =>
        n < block ? gain * gaussian(random) * Math.exp(-decay * (from + n)) : 0,
      );
      const spectrum = new Float64Array(4 * block);
      this.fft.realTransform(spectrum, taps);
      this.tail.push(spectrum);
    }
    this.history = this.tail.map(() => new Float64Array(4 * block));
  }

  pass(samples: ArrayLike<number>): Float64Array {
    return Float64Array.from(samples, (sample) => {
      const place = this.block + this.filled++;
      const echo = this.output[2 * place];
      this.input[place] = sample;
      if (this.filled === this.block) this.convolve();
      return this.direct * sample + echo;
    });
  }

  /** Overlap-save, over every block of the tail at once. */
  private convolve(): void {
    const { block, fft, history, input } = this;
    history.unshift(history.pop() as Float64Array);
    fft.realTransform(history[0], input);
    const sum = new Float64Array(4 * block);
    this.tail.forEach((taps, age) => {
      const past = history[age];
      for (let k = 0; k <= 2 * block; k += 2) {
        sum[k] += taps[k] * past[k] - taps[k + 1] * past[k + 1];
        sum[k + 1] += taps[k] * past[k + 1] + taps[k + 1] * past[k];
      }
    });
    fft.completeSpectrum(sum);
    fft.inverseTransform(this.output, sum);
    input.copyWithin(0, block);
    this.filled = 0;
  }
}
