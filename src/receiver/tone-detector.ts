import { clamp, sum } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { type Modem, toneOf } from '../modulation/modem.ts';
import { type SymbolReading, traceEye } from './listener.ts';
import { LocalOscillator, localFcw } from './local-oscillator.ts';
import { angleOf, constellationOf, phasorSum, relativeTo, scaled } from './phasor.ts';
import type { SampleBuffer } from './sample-buffer.ts';
import { type Gain, gainAt } from './tracker.ts';

const STEERING: Gain = { scale: 1, headStart: 3, steady: 0.02 };

/** Weighs tones without regard to phase, with a frequency-locked loop on the local oscillator's FCW. */
export class ToneDetector {
  offset: Hertz = 0;
  private steered = 0;
  private readonly oscillator: LocalOscillator;

  constructor(
    private readonly modem: Modem,
    buffer: SampleBuffer,
  ) {
    this.oscillator = new LocalOscillator(buffer);
  }

  strength(frequency: Hertz, from: number): number {
    return this.oscillator.measure(frequency + this.offset, from, from + this.modem.period).strength;
  }

  /** The strength of each symbol's tone. */
  strengths(carrier: Hertz, from: number): number[] {
    return this.modem.points.map((_, symbol) => this.strength(toneOf(this.modem, carrier, symbol), from));
  }

  /** The noise's power beside a tone, at the nearest two frequencies that it cannot leak into. */
  noiseBeside(frequency: Hertz, from: number): number {
    const { clock, period } = this.modem;
    const apart = clock / period;
    const beside = [1, -1, 2, -2]
      .map((k) => frequency + k * apart)
      .filter((f) => Math.abs(f - clock / 4) <= clock / 4 - apart / 2)
      .slice(0, 2);
    return sum(beside.map((f) => this.strength(f, from) ** 2 / beside.length));
  }

  /** Steers by how far a tone's phase moves between the halves of a symbol. */
  steer(frequency: Hertz, from: number): void {
    const { oscillator } = this;
    const { period, baud } = this.modem;
    oscillator.tune(frequency + this.offset);
    oscillator.run(from, from + period);
    const middle = from + period / 2;
    const drift = angleOf(relativeTo(oscillator.fit(middle, from + period), oscillator.fit(from, middle)));
    const correction = (gainAt(STEERING, ++this.steered) * drift * baud) / Math.PI;
    this.offset = clamp(this.offset + correction, -baud, baud);
  }

  reading(carrier: Hertz, at: number, symbol: number, level: number): SymbolReading {
    const { points, period, family, clock } = this.modem;
    const directions = constellationOf(this.modem);
    const point = phasorSum(
      this.strengths(carrier, at).map((strength, k) => scaled(directions[k], strength / level)),
    );
    const eye = traceEye(at, period, (from) => {
      if (family === 'ask') return this.strength(carrier, from) / level;
      const powers = this.strengths(carrier, from).map((strength) => strength ** 2);
      const moment = sum(powers.map((power, k) => power * points[k].offset));
      return (2 * moment) / (points.length - 1) / sum(powers) || 0;
    });
    return { at, symbol, point, eye, fcw: localFcw(carrier + this.offset, clock), offset: this.offset };
  }
}
