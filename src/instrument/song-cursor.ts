import { kindOf, type Song, Status, type TimedMessage } from '../formats/midi/messages.ts';
import { MidiPort } from './midi-port.ts';
import type { MidiRouter } from './midi-router.ts';

/** The messages that stand for all of `past`: its last program, its controllers and the notes that it left on. */
function chase(past: TimedMessage[], seconds: number): TimedMessage[] {
  const ports = new Map<number, MidiPort>();
  for (const { bytes, port = 0 } of past) {
    const state = ports.get(port) ?? new MidiPort();
    ports.set(port, state);
    state.receive(bytes, 'file');
  }
  const program = past.findLast(({ bytes }) => kindOf(bytes) === Status.program);
  return [
    ...(program ? [{ ...program, seconds }] : []),
    ...[...ports].flatMap(([port, state]) => state.restate().map((bytes) => ({ seconds, bytes, port }))),
  ];
}

/** One run through a song. To pause or seek, release the router's sources and make another. */
export class SongCursor {
  /** The sample at which the song ends. */
  readonly end: number;
  private readonly messages: TimedMessage[];
  private readonly from: number;
  private readonly seconds: number;
  private readonly sources = new Set<string>();
  private next = 0;
  private finished = false;

  /** Plays the song from `from` seconds into it, beginning at sample `startSample`. */
  constructor(
    { messages, seconds }: Song,
    private readonly router: MidiRouter,
    private readonly startSample = 0,
    from = 0,
  ) {
    this.seconds = seconds;
    this.from = Math.max(0, Math.min(from, seconds));
    const past = messages.filter((message) => message.seconds < this.from);
    this.messages = chase(past, this.from).concat(messages.slice(past.length));
    this.end = this.sampleAt(seconds);
  }

  /** The sample of the next thing to do, or Infinity once there is none. */
  get due(): number {
    return this.finished ? Infinity : this.sampleAt(this.messages[this.next]?.seconds ?? this.seconds);
  }

  /** Seconds into the song at a sample. */
  position(sample: number): number {
    return Math.min(this.seconds, this.from + Math.max(0, sample - this.startSample) / this.router.clock);
  }

  /** Gives the router all that falls due before sample `until`. The song's end ends the notes that it left on. */
  advance(until: number): void {
    for (let at = this.due; at < until; at = this.due) {
      if (this.next === this.messages.length) {
        for (const source of this.sources) this.router.release(source, at);
        this.finished = true;
      } else {
        const { bytes, port = 0 } = this.messages[this.next++];
        const source = `song ${port}`;
        this.sources.add(source);
        this.router.receive(source, bytes, at, 'file');
      }
    }
  }

  private sampleAt(seconds: number): number {
    return this.startSample + Math.round((seconds - this.from) * this.router.clock);
  }
}
