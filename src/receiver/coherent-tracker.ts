import type { Hertz } from '../core/words.ts';
import type { Slot } from '../modulation/hopping.ts';
import type { Modem } from '../modulation/modem.ts';
import { meanPower } from '../modulation/modes.ts';
import { constellationOf } from './constellation.ts';
import { type SymbolReading, traceEye } from './listener.ts';
import { angleOf, LocalOscillator, type Phasor, powerOf, relativeTo, scaled } from './local-oscillator.ts';
import type { Tape } from './tape.ts';
import { type Acquisition, type Decision, TimingLoop, type Tracker } from './tracker.ts';

/** The carrier loop's gains once it has narrowed: a noise bandwidth of about 3% of the symbol rate. */
const STEADY = { phase: 0.08, frequency: 0.0025 };
const LEVEL_RATE = 1 / 64;
/** The timing detector looks this many periods to each side of an edge. */
const EDGE_REACH = 1 / 6;
/** In symbols shorter than this, one sample of a neighbour would matter, so the outermost are left out. */
const SHORT_PERIOD = 32;

/** PSK, QAM and ASK: a decision-directed Costas loop steers the local oscillator's FCW. */
export class CoherentTracker implements Tracker {
  readonly timing: TimingLoop;
  private readonly oscillator: LocalOscillator;
  private readonly constellation: Phasor[];
  private readonly power: number;
  private level: number;
  /** The loop's integrator, and its proportional part for the next symbol. */
  offset: Hertz;
  private nudge: Hertz = 0;
  private count = 0;
  private sincePilot = 0;
  private previous: Phasor | undefined;

  constructor(
    private readonly modem: Modem,
    tape: Tape,
    { start, level, offset }: Acquisition,
    private readonly watched: boolean,
  ) {
    this.oscillator = new LocalOscillator(tape, modem.clock);
    this.timing = new TimingLoop(start, modem.period);
    this.constellation = constellationOf(modem);
    this.power = meanPower(modem);
    this.level = level;
    this.offset = offset;
  }

  step({ carrier, pilot }: Slot, known?: number): Decision {
    const { constellation, modem } = this;
    const { start } = this.timing;
    const one = constellation[modem.extremes[1]];
    this.oscillator.tune(carrier + this.offset + this.nudge);
    if (pilot || this.count === 0) this.align(one, pilot);
    const point = this.look();
    const symbol = this.nearest(modem.family === 'ask' ? { i: Math.sqrt(powerOf(point)), q: 0 } : point);
    const sent = constellation[known ?? symbol];
    const lateness = this.lateness(sent);
    const reading = this.watched ? this.reading(start, symbol, point) : undefined;
    this.steer(point, sent, known !== undefined);
    this.timing.advance(lateness);
    this.previous = sent;
    const soft = modem.family === 'ask' ? Math.sqrt(powerOf(point)) : relativeTo(point, one).i;
    return { symbol, soft, power: powerOf(point), reading };
  }

  /** Runs the oscillator over the symbol and the edge before it. */
  private look(): Phasor {
    const { period } = this.modem;
    const { start } = this.timing;
    const guard = period < SHORT_PERIOD ? 1 : 0;
    this.oscillator.run(start - EDGE_REACH * period, start + period);
    return scaled(this.oscillator.fit(start + guard, start + period - guard), 1 / this.level);
  }

  /** Takes the phase, and on a new channel the level too, from a symbol that is known. */
  private align(sent: Phasor, newChannel: boolean): void {
    const seen = this.look();
    this.oscillator.turn(angleOf(relativeTo(seen, sent)));
    const ratio = Math.sqrt(powerOf(seen));
    if (newChannel && ratio > 0.25) this.level *= ratio;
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
    const { oscillator, level } = this;
    const { start } = this.timing;
    const reach = EDGE_REACH * this.modem.period;
    const change = scaled({ i: this.previous.i - sent.i, q: this.previous.q - sent.q }, level);
    const residue =
      oscillator.correlateResidue(start - reach, start, scaled(this.previous, level), change) +
      oscillator.correlateResidue(start, start + reach, scaled(sent, level), change);
    return residue / (level ** 2 * (this.modem.family === 'ask' ? this.power / 2 : this.power));
  }

  /** The gains start as those of a least-squares line through the phases so far, and narrow to STEADY. */
  private steer(point: Phasor, sent: Phasor, training: boolean): void {
    const [seen, onChannel] = [++this.count + 11, ++this.sincePilot + 7];
    const product = relativeTo(point, sent);
    const radians = Math.max(-1, Math.min(1, product.q / (training ? 1 : this.power)));
    const error = (radians * this.modem.baud) / (2 * Math.PI);
    this.nudge = 0;
    if (powerOf(point) < powerOf(sent) / 16) return;
    this.offset += Math.max(STEADY.frequency, 6 / seen ** 2) * error;
    this.nudge = Math.max(STEADY.phase, 3.5 / onChannel) * error;
    const excess = Math.sqrt(powerOf(product)) - powerOf(sent);
    this.level *= 1 + Math.max(LEVEL_RATE, 1.5 / onChannel) * Math.min(1, excess);
  }

  private reading(at: number, symbol: number, point: Phasor): SymbolReading {
    const { oscillator, level } = this;
    const { period } = this.modem;
    oscillator.run(at - period, at + 2 * period + 1);
    const eye = traceEye(at, period, (from) => oscillator.fit(from, from + period).i / level);
    // The next FCW has to take over at the symbol's end, as it does when nobody looks.
    oscillator.run(at, at + period);
    return { at, symbol, point, eye, fcw: oscillator.fcw, offset: this.offset };
  }
}
