import { type BaseContext, TicksClass, TransportTimeClass, type Unit } from 'tone';
import { checkRange } from '../../core/fields.ts';
import { converted } from './tone-source.ts';

type Listener = (time: Unit.Seconds) => void;

const HALTS = ['stop', 'pause', 'loopEnd'] as const;
const RESUMES = ['start', 'loopStart'] as const;
/** The Transport takes ticks through seconds and back, and rounds them down. */
const ROUNDING_MARGIN = 1e-7;

/** A synced source's events on the Transport. Positions are in ticks, so that they follow the tempo. */
export class TransportLink {
  private readonly context: BaseContext;
  private readonly halt: Listener;
  private readonly resume: Listener;
  private readonly ids = new Set<number>();

  /** `halt` is called when the Transport stops or jumps away, and `resume` when it starts or lands. */
  constructor(context: BaseContext, halt: Listener, resume: Listener = () => {}) {
    this.context = context;
    this.halt = halt;
    this.resume = resume;
    for (const name of HALTS) context.transport.on(name, halt);
    for (const name of RESUMES) context.transport.on(name, resume);
  }

  get running(): boolean {
    return this.context.transport.state === 'started';
  }

  /** Without a time, the next tick that the Transport will play. */
  position(time?: Unit.Time): Unit.Ticks {
    if (time === undefined) return this.positionAt(this.context.now());
    const ticks = converted('time', time, (given) => new TransportTimeClass(this.context, given).toTicks());
    return checkRange('time, in ticks,', { min: 0, max: 1e15 }, ticks);
  }

  positionAt(time: Unit.Seconds): Unit.Ticks {
    return Math.max(0, Math.ceil(this.context.transport.getTicksAtTime(time) - 1e-3));
  }

  /** Returns a function that takes the event off again. */
  schedule(position: Unit.Ticks, callback: Listener): () => void {
    const { transport } = this.context;
    const id = transport.schedule(
      callback,
      new TicksClass(this.context, position + ROUNDING_MARGIN).toSeconds(),
    );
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
