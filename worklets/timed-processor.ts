import { type Configuration, NOW, type TimedCommand } from '../src/audio/protocol.ts';
import { InputError } from '../src/base/errors.ts';
import { Datapath } from '../src/core/datapath.ts';
import { EVENT_SIZE, EventQueue } from '../src/core/event-queue.ts';
import { resolveSettings } from '../src/core/settings.ts';
import { storedEntries } from '../src/core/table.ts';
import type { KernelClient } from '../src/kernel/client.ts';
import { Processor } from './processor.ts';

/** A source made of NCOs: it drains timed events, renders the stretches between them and feeds the DAC. */
export abstract class TimedProcessor extends Processor<TimedCommand> {
  protected datapath: Datapath;
  protected abstract readonly source: KernelClient<unknown>;
  /** How much wider than L the mix is. */
  protected readonly extraBits: number = 0;
  /** Whether the block in hand is the first since events that had to wait for the worklet to load. */
  protected catchingUp = false;
  private readonly queue = new EventQueue();
  private output: Configuration['output'];
  private readonly cos = new Float64Array(this.blockSize);
  private readonly sin = new Float64Array(this.blockSize);

  constructor({
    processorOptions: { settings, table, output },
  }: { processorOptions: Required<Configuration> }) {
    super();
    this.datapath = new Datapath(settings, table);
    this.output = output;
  }

  /** Whether the packed event that starts at `offset` is one that `apply` can take. */
  protected abstract accepts(events: Float64Array, offset: number): boolean;
  protected abstract apply(event: Float64Array): void;
  /** Called once `datapath` has been replaced. */
  protected abstract reconfigure(): void;
  /** Adds integer samples `from` to `to` − 1 to the buffers. */
  protected abstract render(
    cos: Float64Array | null,
    sin: Float64Array | null,
    from: number,
    to: number,
  ): void;

  protected handle(command: TimedCommand): unknown {
    switch (command.type) {
      case 'events':
        this.catchingUp ||= command.early === true;
        return this.schedule(command.events);
      case 'cancel':
        return this.cancel(command.after);
      case 'configure':
        return this.configure(command);
      default:
        return this.refuse(command);
    }
  }

  protected override dispose(): void {
    this.source.dispose();
  }

  protected renderBlock(_inputs: Float32Array[][], outputs: Float32Array[][]): void {
    const { queue, blockStart } = this;
    const cos = this.output === 'sin' ? null : this.cos.fill(0);
    const sin = this.output === 'cos' ? null : this.sin.fill(0);
    for (let from = 0; from < this.blockSize; ) {
      while (queue.popDue(blockStart, from)) this.apply(queue.event);
      const to = queue.nextOffset(blockStart, this.blockSize);
      this.render(cos, sin, from, to);
      from = to;
    }
    this.catchingUp = false;
    const channels = outputs[0];
    for (let index = 0; index < channels.length; index++) {
      const mix = (index === 0 ? cos : sin) ?? cos ?? this.sin;
      this.source.toChannel(mix, channels[index], this.extraBits);
    }
  }

  /** Returns the sample that NOW stood for. */
  private schedule(events: unknown): number {
    if (!(events instanceof Float64Array) || events.length % EVENT_SIZE !== 0) {
      throw new InputError(`events must be a Float64Array with ${EVENT_SIZE} numbers for each event`);
    }
    const now = this.nextSample();
    for (let offset = 0; offset < events.length; offset += EVENT_SIZE) {
      if (events[offset] === NOW) events[offset] = now;
      if (!Number.isSafeInteger(events[offset]) || !this.accepts(events, offset)) {
        throw new InputError(`events[${offset / EVENT_SIZE}] is out of range`);
      }
    }
    this.queue.add(events);
    return now;
  }

  private cancel(after = this.nextSample()): void {
    const { queue } = this;
    const last = Float64Array.of(after);
    const kept: number[] = [];
    while (queue.popDue(last, 0)) kept.push(...queue.event);
    queue.clear();
    queue.add(Float64Array.from(kept));
  }

  private configure({ settings, table = this.datapath.table, output }: Configuration): void {
    const checked = resolveSettings(settings);
    if (
      !(table.entries instanceof Int32Array) ||
      table.entries.length !== table.bands * storedEntries(checked)
    ) {
      throw new InputError('the table does not fit the settings');
    }
    this.datapath = new Datapath(checked, table);
    this.output = output;
    this.reconfigure();
  }
}
