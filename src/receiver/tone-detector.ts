import type { Hertz } from '../core/words.ts';
import { type Modem, toneOf } from '../modulation/modem.ts';
import { constellationOf } from './constellation.ts';
import { type SymbolReading, traceEye } from './listener.ts';
import { angleOf, LocalOscillator, relativeTo } from './local-oscillator.ts';
import type { Tape } from './tape.ts';

const SLOWEST_STEERING = 0.02;

/** Weighs tones without regard to phase, with a frequency-locked loop on the local oscillator's FCW. */
export class ToneDetector {
  offset: Hertz = 0;
  private steered = 0;
  private readonly oscillator: LocalOscillator;

  constructor(
    private readonly modem: Modem,
    tape: Tape,
  ) {
    this.oscillator = new LocalOscillator(tape, modem.clock);
  }

  strength(frequency: Hertz, from: number, length = this.modem.period): number {
    return this.oscillator.measure(frequency + this.offset, from, from + length).strength;
  }

  /** The strength of each symbol's tone. */
  strengths(carrier: Hertz, from: number): number[] {
    return this.modem.points.map((_, symbol) => this.strength(toneOf(this.modem, carrier, symbol), from));
  }

  /** The noise's power beside a tone, at the nearest two frequencies that it cannot leak into. */
  noiseBeside(frequency: Hertz, from: number, length = this.modem.period): number {
    const { clock } = this.modem;
    const apart = clock / length;
    const beside = [1, -1, 2, -2]
      .map((k) => frequency + k * apart)
      .filter((f) => Math.abs(f - clock / 4) <= clock / 4 - apart / 2)
      .slice(0, 2);
    return beside.reduce((sum, f) => sum + this.strength(f, from, length) ** 2 / beside.length, 0);
  }

  /** Steers by how far a tone's phase moves between the halves of a symbol. */
  steer(frequency: Hertz, from: number): void {
    const { oscillator } = this;
    const { period, baud } = this.modem;
    oscillator.tune(frequency + this.offset);
    oscillator.run(from, from + period);
    const middle = from + period / 2;
    const drift = angleOf(relativeTo(oscillator.fit(middle, from + period), oscillator.fit(from, middle)));
    this.offset += (Math.max(SLOWEST_STEERING, 1 / (++this.steered + 3)) * drift * baud) / Math.PI;
    this.offset = Math.max(-baud, Math.min(baud, this.offset));
  }

  reading(carrier: Hertz, at: number, symbol: number, level: number): SymbolReading {
    const { points, period, family } = this.modem;
    const keyed = family === 'ask';
    const point = { i: 0, q: 0 };
    const directions = constellationOf(this.modem);
    for (const [k, strength] of this.strengths(carrier, at).entries()) {
      point.i += (strength / level) * directions[k].i;
      point.q += (strength / level) * directions[k].q;
    }
    const eye = traceEye(at, period, (from) => {
      if (keyed) return this.strength(carrier, from) / level;
      const powers = this.strengths(carrier, from).map((strength) => strength ** 2);
      const moment = powers.reduce((sum, power, k) => sum + power * points[k].offset, 0);
      return (2 * moment) / (points.length - 1) / powers.reduce((sum, power) => sum + power) || 0;
    });
    this.oscillator.tune(carrier + this.offset);
    return { at, symbol, point, eye, fcw: this.oscillator.fcw, offset: this.offset };
  }
}
