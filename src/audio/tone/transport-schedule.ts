import { type BaseContext, TicksClass, TransportTimeClass, type Unit } from 'tone';
import { checkRange } from '../../base/fields.ts';
import { converted } from './tone-source.ts';

type Listener = (time: Unit.Seconds) => void;

const HALTS = ['stop', 'pause', 'loopEnd'] as const;
const RESUMES = ['start', 'loopStart'] as const;
/** In ticks. The Transport takes a position through seconds and back and rounds down, which could lose a tick. */
const ROUNDING_MARGIN = 1e-7;
/** In ticks. A position this little past a tick is that tick, with the rounding error of the Transport's clock. */
const TICK_TOLERANCE = 1e-3;
/** Enough halts and resumptions for a loop's end and start, a stop and a new start within one look-ahead. */
const TURNS_KEPT = 4;

/** A synced source's events on the Transport. Positions are in ticks, so that they follow the tempo. */
export class TransportSchedule {
  private readonly ids = new Set<number>();
  private readonly halt: Listener;
  private readonly resume: Listener;
  /** The latest halts and resumptions, oldest first. */
  private turns: { time: Unit.Seconds; halts: boolean; listener: Listener }[] = [];

  /** `halt` is called when the Transport stops or jumps away, and `resume` when it starts or lands. Either may repeat. */
  constructor(
    private readonly context: BaseContext,
    halt: Listener,
    resume: Listener = () => {},
  ) {
    const noting =
      (listener: Listener, halts: boolean): Listener =>
      (time) => {
        this.turns = [...this.turns, { time, halts, listener }].slice(-TURNS_KEPT);
        listener(time);
      };
    this.halt = noting(halt, true);
    this.resume = noting(resume, false);
    for (const name of HALTS) context.transport.on(name, this.halt);
    for (const name of RESUMES) context.transport.on(name, this.resume);
  }

  get running(): boolean {
    return this.context.transport.state === 'started';
  }

  /** A time as a position in ticks. Without a time, it is the next tick that the Transport will play. */
  position(time?: Unit.Time): Unit.Ticks {
    if (time === undefined)
      return Math.ceil(this.context.transport.getTicksAtTime(this.context.now()) - TICK_TOLERANCE);
    const ticks = converted('time', time, (given) => new TransportTimeClass(this.context, given).toTicks());
    return checkRange('time, in ticks,', { min: 0, max: 1e15 }, ticks);
  }

  /** Returns a function that takes the event off again. */
  schedule(position: Unit.Ticks, callback: Listener): () => void {
    const { transport } = this.context;
    const seconds = new TicksClass(this.context, position + ROUNDING_MARGIN).toSeconds();
    const id = transport.schedule((time) => {
      callback(time);
      // The Transport announces a stop before it runs the last events ahead of that stop. A note that they start
      // would sound for good, so the halts and resumptions that follow it are repeated.
      for (const turn of this.turns) {
        if (turn.time > time) turn.listener(turn.time);
        else if (turn.halts && turn === this.turns.at(-1)) turn.listener(time);
      }
    }, seconds);
    this.ids.add(id);
    return () => {
      this.ids.delete(id);
      transport.clear(id);
    };
  }

  dispose(): void {
    const { transport } = this.context;
    for (const id of this.ids) transport.clear(id);
    for (const name of HALTS) transport.off(name, this.halt);
    for (const name of RESUMES) transport.off(name, this.resume);
  }
}
