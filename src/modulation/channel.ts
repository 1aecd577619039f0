import type { Hertz } from '../core/words.ts';
import { Echo } from './echo.ts';
import { HilbertFilter } from './hilbert.ts';
import type { Modem } from './modem.ts';
import { bitsPerSymbol, meanPower } from './modes.ts';
import { gaussian, xorshift } from './xorshift.ts';

/** The RMS of the white noise that gives a full-scale transmission this Eb/N0, in dB. */
export function noiseForEbN0(modem: Modem, ebN0: number): number {
  const energyPerBit = ((meanPower(modem) / 2) * modem.period) / bitsPerSymbol(modem);
  return Math.sqrt(energyPerBit / (2 * 10 ** (ebN0 / 10)));
}

/** A path that echoes as a room does, shifts every frequency alike as a mistuned radio does, and adds white noise. */
export class Channel {
  offset: Hertz = 0;
  /** RMS. */
  noise = 0;
  /** The room's RT60 in seconds, as ROOM_FIELD declares it. At 0 there is no echo. */
  room = 0;
  private echo: Echo | undefined;
  private readonly random: () => number;
  private readonly hilbert: HilbertFilter;
  private history: Float64Array;
  private turns = 0;

  constructor(
    private readonly clock: Hertz,
    seed = 1,
  ) {
    this.random = xorshift(seed);
    this.hilbert = new HilbertFilter(clock);
    this.history = new Float64Array(2 * this.delay);
  }

  /** In samples. */
  get delay(): number {
    return this.hilbert.delay;
  }

  /** The next samples out, `delay` behind those going in. */
  pass(samples: ArrayLike<number>): Float64Array {
    const input = new Float64Array(this.history.length + samples.length);
    input.set(this.history);
    if (this.room !== (this.echo?.rt60 ?? 0))
      this.echo = this.room > 0 ? new Echo(this.clock, this.room) : undefined;
    input.set(this.echo?.pass(samples) ?? samples, this.history.length);
    this.history = input.slice(samples.length);
    const delayed = input.subarray(this.delay, this.delay + samples.length);
    const isShifted = this.offset !== 0 || this.turns !== 0;
    const shifted = isShifted ? this.shift(delayed, this.hilbert.quadrature(input)) : delayed;
    return shifted.map((sample) => sample + this.noise * gaussian(this.random));
  }

  private shift(samples: Float64Array, quadrature: Float64Array): Float64Array {
    return samples.map((sample, n) => {
      this.turns = (this.turns + this.offset / this.clock) % 1;
      const angle = 2 * Math.PI * this.turns;
      return sample * Math.cos(angle) - quadrature[n] * Math.sin(angle);
    });
  }
}
