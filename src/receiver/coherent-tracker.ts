import { clamp } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import type { Slot } from '../modulation/hopping.ts';
import type { Modem } from '../modulation/modem.ts';
import { meanPower } from '../modulation/modes.ts';
import { type SymbolReading, traceEye } from './listener.ts';
import { LocalOscillator } from './local-oscillator.ts';
import { angleOf, constellationOf, magnitudeOf, type Phasor, powerOf, relativeTo, scaled } from './phasor.ts';
import type { SampleBuffer } from './sample-buffer.ts';
import { type Acquisition, type Decision, type Gain, gainAt, LEVEL_RATE, Tracker } from './tracker.ts';

/**
 * The carrier loop's gains start near those of a least-squares line through the phases so far, so the one
 * for frequency falls with the count squared. They end at a noise bandwidth of about 3% of the symbol rate.
 */
const PHASE: Gain = { scale: 3.5, headStart: 7, steady: 0.08 };
const FREQUENCY: Gain = { scale: 6, headStart: 11, steady: 0.0025 };
const LEVEL: Gain = { scale: 1.5, headStart: 7, steady: LEVEL_RATE };
/** A symbol below this share of its due amplitude is a dropout, and must not steer. */
const DROPOUT = 1 / 4;
/** The timing detector looks this many periods to each side of an edge. */
const EDGE_REACH = 1 / 6;
/** In symbols shorter than this, one sample of a neighbour would matter, so the outermost are left out. */
const SHORT_PERIOD = 32;

/** PSK, QAM and ASK: a decision-directed Costas loop steers the local oscillator's FCW. */
export class CoherentTracker extends Tracker {
  private readonly oscillator: LocalOscillator;
  private readonly constellation: Phasor[];
  private readonly power: number;
  /** The loop's integrator. */
  offset: Hertz;
  private proportional: Hertz = 0;
  private sincePilot = 0;
  private previous: Phasor | undefined;

  constructor(modem: Modem, buffer: SampleBuffer, found: Acquisition) {
    super(modem, found);
    this.oscillator = new LocalOscillator(buffer);
    this.constellation = constellationOf(modem);
    this.power = meanPower(modem);
    this.offset = found.offset;
  }

  step({ carrier, pilot }: Slot, displayed: boolean, known?: number): Decision {
    const { constellation, modem, start } = this;
    const one = constellation[modem.extremes[1]];
    this.oscillator.tune(carrier + this.offset + this.proportional);
    if (pilot || this.count === 0) this.align(one, pilot);
    const point = this.integrate();
    const symbol = this.nearest(modem.family === 'ask' ? { i: magnitudeOf(point), q: 0 } : point);
    const sent = constellation[known ?? symbol];
    const lateness = this.lateness(sent);
    const reading = displayed ? this.reading(start, symbol, point) : undefined;
    this.steer(point, sent, known !== undefined);
    this.advance(lateness);
    this.previous = sent;
    const soft = modem.family === 'ask' ? magnitudeOf(point) : relativeTo(point, one).i;
    return { symbol, soft, power: powerOf(point), reading };
  }

  /** Runs the oscillator over the symbol and the edge before it. */
  private integrate(): Phasor {
    const { period } = this.modem;
    const { start } = this;
    const guard = period < SHORT_PERIOD ? 1 : 0;
    this.oscillator.run(start - EDGE_REACH * period, start + period);
    return scaled(this.oscillator.fit(start + guard, start + period - guard), 1 / this.level);
  }

  /** Takes the phase, and on a new channel the level too, from a symbol that is known. */
  private align(sent: Phasor, newChannel: boolean): void {
    const seen = this.integrate();
    this.oscillator.turn(angleOf(relativeTo(seen, sent)));
    const ratio = magnitudeOf(seen);
    if (newChannel && ratio > DROPOUT) this.level *= ratio;
    this.previous = undefined;
    this.sincePilot = 0;
  }

  private nearest({ i, q }: Phasor): number {
    const distances = this.constellation.map((point) => (point.i - i) ** 2 + (point.q - q) ** 2);
    return distances.indexOf(Math.min(...distances));
  }

  /** Where an edge comes late, the samples after its expected place still hold the symbol before. */
  private lateness(sent: Phasor): number {
    if (!this.previous) return 0;
    const { oscillator, level, start } = this;
    const reach = EDGE_REACH * this.modem.period;
    const change = scaled({ i: this.previous.i - sent.i, q: this.previous.q - sent.q }, level);
    const residue =
      oscillator.correlateResidue(start - reach, start, scaled(this.previous, level), change) +
      oscillator.correlateResidue(start, start + reach, scaled(sent, level), change);
    return residue / (level ** 2 * (this.modem.family === 'ask' ? this.power / 2 : this.power));
  }

  private steer(point: Phasor, sent: Phasor, training: boolean): void {
    const [count, onChannel] = [this.count + 1, ++this.sincePilot];
    const product = relativeTo(point, sent);
    const radians = clamp(product.q / (training ? 1 : this.power), -1, 1);
    const error = (radians * this.modem.baud) / (2 * Math.PI);
    this.proportional = 0;
    if (powerOf(point) < DROPOUT ** 2 * powerOf(sent)) return;
    this.offset += Math.max(FREQUENCY.steady, FREQUENCY.scale / (count + FREQUENCY.headStart) ** 2) * error;
    this.proportional = gainAt(PHASE, onChannel) * error;
    const excess = magnitudeOf(product) - powerOf(sent);
    this.level *= 1 + gainAt(LEVEL, onChannel) * Math.min(1, excess);
  }

  private reading(at: number, symbol: number, point: Phasor): SymbolReading {
    const { oscillator, level } = this;
    const { period } = this.modem;
    oscillator.run(at - period, at + 2 * period + 1);
    const eye = traceEye(at, period, (from) => oscillator.fit(from, from + period).i / level);
    // The next FCW has to take over at the symbol's end, as it does without a display.
    oscillator.run(at, at + period);
    return { at, symbol, point, eye, fcw: oscillator.fcw, offset: this.offset };
  }
}
