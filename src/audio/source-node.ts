import { InputError } from '../base/errors.ts';
import { checkField, checkKeys, checkRange } from '../base/fields.ts';
import {
  NCO_FIELDS,
  type NcoSettings,
  OUTPUT_FIELD,
  type Output,
  resolveSettings,
} from '../core/settings.ts';
import { buildTable, haveSameTable } from '../core/waveform-table.ts';
import { type AudioHost, contextOf, keepRunning } from './host.ts';
import { ProcessorClient } from './processor-client.ts';
import type { Configuration, SampleBlock, TimedCommand } from './protocol.ts';
import { type Tap, tapSamples } from './tap.ts';

/** Any of the NCO's settings, and which of its outputs to play. */
export interface SourceSettings extends Partial<NcoSettings> {
  output?: Output;
}

export interface SourceOptions extends SourceSettings {
  /** 2 for `iq`, else 1. With 2, `output` can change freely, and a real signal goes to both channels. */
  channels?: 1 | 2;
  /** Where to load the worklet from, if a Content-Security-Policy leaves no other way. */
  workletUrl?: string | URL;
}

export const SOURCE_KEYS = [...Object.keys(NCO_FIELDS), 'output'];

function configuration(next: NcoSettings, output: Output, previous?: NcoSettings): Configuration {
  const { waveform: _waveform, bandLimit: _bandLimit, ...settings } = next;
  const sameTable = previous && haveSameTable(previous, next);
  return { settings, output, table: sameTable ? undefined : buildTable(next) };
}

/** What every Phasewheel source has. It can be connected and written to as soon as it is made. */
export abstract class SourceNode {
  readonly context: BaseAudioContext;
  /** Resolves when the worklet is up, and rejects if it cannot load. */
  readonly ready: Promise<void>;
  readonly numberOfOutputs: number = 1;
  /** Called if the processor crashes. The node then stays silent: make a new one. */
  onerror: ((error: Error) => void) | null = null;
  /** @internal */
  readonly client: ProcessorClient<TimedCommand>;
  /** @internal A gain of 1 that stands in for the worklet's node until that exists. */
  readonly outlet: GainNode;
  private nco: NcoSettings;
  private outputKind: Output = OUTPUT_FIELD.default;
  private readonly channels: number;
  private readonly workletUrl: SourceOptions['workletUrl'];
  private readonly tapOutlet: GainNode;
  private readonly taps = new Set<Tap>();

  /** @internal */
  constructor(
    private readonly host: AudioHost,
    processor: string,
    options: SourceOptions,
    nodeOptions: AudioWorkletNodeOptions = {},
  ) {
    this.context = contextOf(host);
    checkKeys('options', [...SOURCE_KEYS, 'channels', 'workletUrl'], options);
    const { output = this.outputKind, channels = output === 'iq' ? 2 : 1, workletUrl, ...settings } = options;
    this.workletUrl = workletUrl;
    this.channels = checkRange('channels', { min: 1, max: 2, integer: true }, channels);
    this.outputKind = this.checkOutput(output);
    this.nco = resolveSettings(settings);
    const processorOptions = configuration(this.nco, output);
    this.client = new ProcessorClient(
      host,
      processor,
      { numberOfInputs: 0, outputChannelCount: [channels], ...nodeOptions, processorOptions },
      workletUrl,
    );
    this.ready = this.client.ready;
    this.outlet = this.context.createGain();
    this.tapOutlet = this.context.createGain();
    this.client.onerror = (error) => this.onerror?.(error);
    this.client.connect(this.outlet);
    this.client.connect(this.tapOutlet);
    // Its clock must not stop while it is disconnected.
    this.client.whenUp(keepRunning);
  }

  get settings(): Readonly<NcoSettings & { output: Output }> {
    return { ...this.nco, output: this.outputKind };
  }

  /** The context's sample number now. Add to it to schedule ahead. */
  get currentSample(): number {
    return Math.round(this.context.currentTime * this.context.sampleRate);
  }

  /** As an AudioNode's. */
  connect<Destination extends AudioNode | AudioParam>(
    destination: Destination,
    ...indices: [output?: number, input?: number]
  ): Destination {
    this.outlet.connect(destination as AudioNode, ...indices);
    return destination;
  }

  /** As an AudioNode's. */
  disconnect(
    ...which: [destination?: AudioNode | AudioParam | number, output?: number, input?: number]
  ): void {
    this.outlet.disconnect(...(which.filter((given) => given !== undefined && given !== null) as []));
  }

  /** Changes settings while sounding, keeping phase and frequency. If it rejects, nothing has changed. */
  async configure(changes: SourceSettings): Promise<void> {
    await this.reconfigure(changes);
  }

  /** @internal As `configure`, but bad settings throw at the call. */
  reconfigure(changes: SourceSettings): Promise<void> {
    checkKeys('settings', SOURCE_KEYS, changes);
    const { output = this.outputKind, ...settings } = changes;
    const next = resolveSettings(settings, this.nco);
    const message = configuration(next, this.checkOutput(output), this.nco);
    this.nco = next;
    this.outputKind = output;
    return this.client.send(
      { type: 'configure', ...message },
      message.table ? [message.table.entries.buffer] : [],
    );
  }

  /** Drops all that is scheduled and not yet due. */
  cancel(): Promise<void> {
    return this.cancelAfter(undefined);
  }

  /** @internal */
  cancelAfter(after: number | undefined): Promise<void> {
    return this.client.send({ type: 'cancel', after });
  }

  /** Hands `listener` the samples as they are played. Returns a function that stops it. */
  tap(listener: (block: SampleBlock) => void): () => void {
    const { channels, workletUrl } = this;
    const tap = tapSamples(this.host, this.tapOutlet, listener, { channels, workletUrl });
    this.taps.add(tap);
    return () => {
      if (this.taps.delete(tap)) tap.stop();
    };
  }

  dispose(): void {
    for (const tap of this.taps) tap.stop();
    this.taps.clear();
    this.outlet.disconnect();
    this.client.dispose();
  }

  /** @internal Queues packed events. Resolves with the first sample that they can affect. */
  protected sendEvents(events: Float64Array): Promise<number> {
    return this.client.send({ type: 'events', events, early: !this.client.isReady }, [events.buffer]);
  }

  private checkOutput(output: unknown): Output {
    if (output === 'iq' && this.channels < 2) {
      throw new InputError('output "iq" needs two channels: make the node with { channels: 2 }');
    }
    return checkField('output', OUTPUT_FIELD, output);
  }
}
