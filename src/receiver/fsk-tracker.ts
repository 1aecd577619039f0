import type { Slot } from '../modulation/hopping.ts';
import { type Modem, toneOf } from '../modulation/modem.ts';
import type { SampleBuffer } from './sample-buffer.ts';
import { ToneDetector } from './tone-detector.ts';
import { type Acquisition, type Decision, LEVEL_RATE, Tracker } from './tracker.ts';

/** The early and the late filter are this many periods off, on the slopes of the symbol's response. */
const GATE = 0.3;
/** A tone this many times below the level is a dropout, and must not steer. */
const DROPOUT = 3;

/** Picks the strongest tone, and times symbols by weighing that tone a little early against a little late. */
export class FskTracker extends Tracker {
  private readonly detector: ToneDetector;

  constructor(modem: Modem, buffer: SampleBuffer, found: Acquisition) {
    super(modem, found);
    this.detector = new ToneDetector(modem, buffer);
  }

  get offset(): number {
    return this.detector.offset;
  }

  step({ carrier }: Slot, displayed: boolean, known?: number): Decision {
    const { modem, detector, level, start } = this;
    const { period, extremes } = modem;
    const strengths = detector.strengths(carrier, start);
    const strongest = strengths.indexOf(Math.max(...strengths));
    const strength = strengths[known ?? strongest];
    const tone = toneOf(modem, carrier, known ?? strongest);
    const [early, late] = [-GATE, GATE].map((lead) => detector.strength(tone, start + lead * period));
    const reading = displayed ? detector.reading(carrier, start, strongest, level) : undefined;
    this.advance(((late - early) / Math.max(level, strength)) * (period / 2));
    if (strength > level / DROPOUT) {
      detector.steer(tone, start);
      this.level += LEVEL_RATE * (strength - level);
    }
    const soft = strengths[extremes[1]] - strengths[extremes[0]];
    return { symbol: strongest, soft, power: (strength / level) ** 2, reading };
  }
}
