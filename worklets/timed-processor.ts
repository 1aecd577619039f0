import type { Configuration, SourceSetup, TimedCommand } from '../src/audio/protocol.ts';
import { InputError } from '../src/base/errors.ts';
import { Datapath } from '../src/core/datapath.ts';
import { type Player, playBlock } from '../src/core/event-loop.ts';
import { EventQueue, NOW } from '../src/core/event-queue.ts';
import { EVENT_SIZE } from '../src/core/portable/event.ts';
import type { Mix } from '../src/core/sample-stream.ts';
import { resolveSettings } from '../src/core/settings.ts';
import { storedEntries } from '../src/core/table.ts';
import type { KernelClient, KernelOptions } from '../src/kernel/client.ts';
import { fitsPlainBudget } from './plain-budget.ts';
import { Processor } from './processor.ts';

export type TimedOptions = { processorOptions: SourceSetup };

/** A source made of NCOs: it drains timed events, renders the stretches between them and feeds the DAC. */
export abstract class TimedProcessor extends Processor<TimedCommand> {
  protected datapath: Datapath;
  protected abstract readonly source: KernelClient<unknown>;
  /** How much wider than L the mix is. */
  protected readonly extraBits: number = 0;
  /** Whether the block in hand is the first since events that had to wait for the worklet to load. */
  protected catchingUp = false;
  private readonly queue: EventQueue;
  private readonly length: number;
  private output: Configuration['output'];
  private readonly cos = new Float64Array(this.blockSize);
  private readonly sin = new Float64Array(this.blockSize);
  private readonly player: Player<Float64Array> = {
    apply: (event) => this.apply(event),
    render: (from, to) =>
      this.render(this.output === 'sin' ? null : this.cos, this.output === 'cos' ? null : this.sin, from, to),
  };

  constructor(
    { processorOptions: { settings, table, output, length } }: TimedOptions,
    eventSize = EVENT_SIZE,
  ) {
    super();
    this.queue = new EventQueue(eventSize);
    this.datapath = new Datapath(settings, table);
    this.output = output;
    this.length = length;
  }

  /** Whether the packed event that starts at `offset` is one that `apply` can take. */
  protected abstract accepts(events: Float64Array, offset: number): boolean;
  protected abstract apply(event: Float64Array): void;
  /** Called once `datapath` has been replaced. */
  protected abstract reconfigure(): void;
  /** Adds integer samples `from` to `to` − 1 to the buffers. */
  protected abstract render(cos: Mix, sin: Mix, from: number, to: number): void;

  /** The options of a source that sounds about this many NCOs. Only a short offline render does without the kernel. */
  protected kernelOptions(ncos: number): KernelOptions {
    return { plain: fitsPlainBudget(ncos * this.length) };
  }

  protected handle(command: TimedCommand): unknown {
    switch (command.type) {
      case 'events':
        this.catchingUp ||= command.early === true;
        return this.schedule(command.events);
      case 'cancel':
        return this.queue.dropAfter(command.after ?? this.nextSample());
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
    const cos = this.output === 'sin' ? null : this.cos.fill(0);
    const sin = this.output === 'cos' ? null : this.sin.fill(0);
    playBlock(this.queue, this.blockStart, this.blockSize, this.player);
    this.catchingUp = false;
    const channels = outputs[0];
    for (let index = 0; index < channels.length; index++) {
      const mix = (index === 0 ? cos : sin) ?? cos ?? this.sin;
      this.source.toChannel(mix, channels[index], this.extraBits);
    }
    // Nothing tells a processor that an offline render has ended, and its owner may never dispose of it.
    if (this.isPastEnd()) this.dispose();
  }

  /** Returns the sample that NOW stood for. */
  private schedule(events: unknown): number {
    const { eventSize } = this.queue;
    if (!(events instanceof Float64Array) || events.length % eventSize !== 0) {
      throw new InputError(`events must be a Float64Array with ${eventSize} numbers for each event`);
    }
    const now = this.nextSample();
    for (let offset = 0; offset < events.length; offset += eventSize) {
      if (events[offset] === NOW) events[offset] = now;
      if (!Number.isSafeInteger(events[offset]) || !this.accepts(events, offset)) {
        throw new InputError(`events[${offset / eventSize}] is out of range`);
      }
    }
    this.queue.add(events);
    return now;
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
    if (!this.isPastEnd()) this.reconfigure();
  }

  private isPastEnd(): boolean {
    return this.blockStart[0] + this.blockSize >= this.length;
  }
}
