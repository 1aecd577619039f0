import type { Slot } from '../modulation/hopping.ts';
import { type Modem, toneOf } from '../modulation/modem.ts';
import type { Tape } from './tape.ts';
import { ToneDetector } from './tone-detector.ts';
import { type Acquisition, type Decision, TimingLoop, type Tracker } from './tracker.ts';

const LEVEL_RATE = 1 / 64;

/** Picks the strongest tone, and times symbols by weighing that tone a little early against a little late. */
export class FskTracker implements Tracker {
  readonly timing: TimingLoop;
  private readonly detector: ToneDetector;
  private level: number;

  constructor(
    private readonly modem: Modem,
    tape: Tape,
    { start, level }: Acquisition,
    private readonly watched: boolean,
  ) {
    this.detector = new ToneDetector(modem, tape);
    this.timing = new TimingLoop(start, modem.period);
    this.level = level;
  }

  get offset(): number {
    return this.detector.offset;
  }

  step({ carrier }: Slot, known?: number): Decision {
    const { modem, detector, level } = this;
    const { period, extremes } = modem;
    const { start } = this.timing;
    const strengths = detector.strengths(carrier, start);
    const strongest = strengths.indexOf(Math.max(...strengths));
    const strength = strengths[known ?? strongest];
    const tone = toneOf(modem, carrier, known ?? strongest);
    const [early, late] = [-0.3, 0.3].map((lead) => detector.strength(tone, start + lead * period));
    const reading = this.watched ? detector.reading(carrier, start, strongest, level) : undefined;
    this.timing.advance(((late - early) / Math.max(level, strength)) * (period / 2));
    if (strength > level / 3) {
      detector.steer(tone, start);
      this.level += LEVEL_RATE * (strength - level);
    }
    const soft = strengths[extremes[1]] - strengths[extremes[0]];
    return { symbol: strongest, soft, power: (strength / level) ** 2, reading };
  }
}
