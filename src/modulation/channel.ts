import type { Hertz } from '../core/words.ts';
import { Echo } from './echo.ts';
import type { Modem } from './modem.ts';
import { bitsPerSymbol, meanPower } from './modes.ts';
import { gaussian, xorshift } from './xorshift.ts';

/** Half the Hilbert filter's length. It is flat from about clock/250 upward. */
export const CHANNEL_DELAY = 383;

/** The odd taps, under a Blackman window. The even ones are 0. */
const HILBERT_TAPS = Float64Array.from({ length: (CHANNEL_DELAY + 1) / 2 }, (_, k) => {
  const lag = 2 * k + 1;
  const angle = (Math.PI * lag) / (CHANNEL_DELAY + 1);
  return (2 / (Math.PI * lag)) * (0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle));
});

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
  private history = new Float64Array(2 * CHANNEL_DELAY);
  private turns = 0;

  constructor(
    private readonly clock: Hertz,
    seed = 1,
  ) {
    this.random = xorshift(seed);
  }

  /** The next samples out, CHANNEL_DELAY behind those going in. */
  pass(samples: ArrayLike<number>): Float64Array {
    const input = new Float64Array(this.history.length + samples.length);
    input.set(this.history);
    if (this.room !== (this.echo?.rt60 ?? 0))
      this.echo = this.room > 0 ? new Echo(this.clock, this.room) : undefined;
    input.set(this.echo?.pass(samples) ?? samples, this.history.length);
    this.history = input.slice(samples.length);
    return new Float64Array(samples.length).map(
      (_, n) => this.shifted(input, n + CHANNEL_DELAY) + this.noise * gaussian(this.random),
    );
  }

  private shifted(input: Float64Array, centre: number): number {
    if (this.offset === 0 && this.turns === 0) return input[centre];
    let quadrature = 0;
    for (let k = 0; k < HILBERT_TAPS.length; k++) {
      quadrature += HILBERT_TAPS[k] * (input[centre - 2 * k - 1] - input[centre + 2 * k + 1]);
    }
    this.turns = (this.turns + this.offset / this.clock) % 1;
    const angle = 2 * Math.PI * this.turns;
    return input[centre] * Math.cos(angle) - quadrature * Math.sin(angle);
  }
}
