import type { Hertz } from '../core/words.ts';
import type { AudioDevice } from './audio-device.ts';

/**
 * How far ahead of the sound each sequence is sent. A stall of the page shorter than this moves none of its events,
 * and what has been sent can no longer follow a change.
 */
const LOOK_AHEAD_SECONDS = {
  // Its steps follow the keys that are held.
  arpeggio: 0.12,
  // Its notes follow the tuning and the level.
  song: 0.6,
  // A change drops what these have queued, so they can be sent further ahead.
  take: 1,
  hops: 1,
  chip: 2,
  // One late symbol spoils a whole packet.
  modem: 20,
  // Shaping takes dozens of events a symbol, which would swell the queue.
  shapedModem: 4,
};
type SequenceName = keyof typeof LOOK_AHEAD_SECONDS;

/** From a request to its first timed sample. It covers a fade, the trip to the audio thread and, if need be, its start. */
const LEAD_SECONDS = { rendering: 0.1, starting: 0.3 };
/** A dense sequence is sent over several reports, so that it does not freeze the page. */
const MOST_STEPS_AT_ONCE = 32_768;

/** Events to come, in order of time. Each call sends those that fall due before sample `until`. */
type Sequence = (until: number) => void;

/** A sequence from a generator that yields the sample of its next event, and sends the event when it is resumed. */
export function stepwise(steps: Iterator<number, void>): Sequence {
  let due = -Infinity;
  return (until) => {
    for (let k = 0; k < MOST_STEPS_AT_ONCE && due < until; k++) due = steps.next().value ?? Infinity;
  };
}

/** The engine's time, in the sound card's samples, and the one look-ahead by which every sequence is sent. */
export class Scheduler {
  readonly clock: Hertz;
  private readonly sequences = new Map<SequenceName, Sequence>();

  constructor(private readonly device: Pick<AudioDevice, 'clock' | 'latency' | 'rendering' | 'now'>) {
    this.clock = device.clock;
  }

  /** Samples by which the audio thread may be ahead of `now`. */
  get latency(): number {
    return this.device.latency;
  }

  /** The sample that is being played. */
  now(): number {
    return this.device.now();
  }

  /** The sample that the audio thread will reach in so many seconds. */
  ahead(seconds: number): number {
    return this.now() + this.latency + Math.round(seconds * this.clock);
  }

  /** The first sample for which an event sent now is sure to be in time. */
  soonest(): number {
    return this.ahead(this.device.rendering ? LEAD_SECONDS.rendering : LEAD_SECONDS.starting);
  }

  /** Sends the beginning of a sequence at once. It takes the place of any other by that name. */
  start(name: SequenceName, sequence: Sequence): void {
    this.sequences.set(name, sequence);
    sequence(this.ahead(LOOK_AHEAD_SECONDS[name]));
  }

  /** Sends no more of one sequence, or of any. What has been sent stays queued. */
  cancel(name?: SequenceName): void {
    if (name) this.sequences.delete(name);
    else this.sequences.clear();
  }

  /** Call it on each report. */
  advance(): void {
    for (const [name, sequence] of this.sequences) sequence(this.ahead(LOOK_AHEAD_SECONDS[name]));
  }
}
