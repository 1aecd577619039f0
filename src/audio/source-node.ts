import { InputError, quote } from '../base/errors.ts';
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
import { Provisional } from './provisional.ts';
import { route, type ToneDestination } from './routing.ts';
import { tapSamples } from './tap.ts';

/** Any of the NCO's settings, and which of its outputs to play. */
export interface SourceSettings extends Partial<NcoSettings> {
  /** The sine (the default), the cosine, or `iq` for the cosine on the left and the sine on the right. */
  output?: Output;
}

/** What a node is made with: its first settings, and two options that cannot change afterwards. */
export interface SourceOptions extends SourceSettings {
  /**
   * The number of output channels: by default 2 for `iq` and otherwise 1. With 2, `output` can change to `iq`
   * later, and a sine or a cosine goes to both channels.
   */
  channels?: 1 | 2;
  /** The address at which you serve the file `phasewheel/worklet`. Only a strict Content-Security-Policy needs it. */
  workletUrl?: string | URL;
}

export const SOURCE_KEYS = [...Object.keys(NCO_FIELDS), 'output'];

type Settings = NcoSettings & { output: Output };

function configuration(next: Settings, previous?: Settings): Configuration {
  const { waveform: _waveform, bandLimit: _bandLimit, output, ...settings } = next;
  const sameTable = previous && haveSameTable(previous, next);
  return { settings, output, table: sameTable ? undefined : buildTable(next) };
}

/**
 * What every Phasewheel node has. It can be connected and played as soon as it is made, while its worklet loads.
 *
 * A node is finished once it is disposed, its context is closed, or its worklet has crashed or failed to load.
 * From then on, each method that returns a promise rejects with that reason and changes nothing.
 */
export abstract class SourceNode {
  /** The audio context that the node plays in. Its sample rate is the NCO's clock. */
  readonly context: BaseAudioContext;
  /** Resolves when the worklet is up, and rejects if it cannot load. */
  readonly ready: Promise<void>;
  /** Always 1. Tone's `connect` reads it, as it does an AudioNode's. */
  readonly numberOfOutputs: number = 1;
  /** Called if the processor crashes. The node then stays silent: make a new one. */
  onerror: ((error: Error) => void) | null = null;
  /** @internal */
  readonly processorClient: ProcessorClient<TimedCommand>;
  /** @internal A gain of 1 that stands in for the worklet's node until that exists. */
  readonly outlet: GainNode;
  private readonly nco: Provisional<Settings>;
  private readonly channels: number;
  private readonly workletUrl: SourceOptions['workletUrl'];
  private readonly tapOutlet: GainNode;
  private readonly taps = new Set<() => void>();

  /** @internal */
  constructor(
    private readonly host: AudioHost,
    processor: string,
    options: SourceOptions,
    nodeOptions: AudioWorkletNodeOptions = {},
  ) {
    this.context = contextOf(host);
    checkKeys('options', [...SOURCE_KEYS, 'channels', 'workletUrl'], options);
    const {
      output = OUTPUT_FIELD.default,
      channels = output === 'iq' ? 2 : 1,
      workletUrl,
      ...settings
    } = options;
    if (workletUrl && typeof workletUrl !== 'string' && !(workletUrl instanceof URL))
      throw new InputError(`workletUrl must be a string or a URL, not ${quote(workletUrl)}`);
    this.workletUrl = workletUrl;
    this.channels = checkRange('channels', { min: 1, max: 2, integer: true }, channels);
    this.nco = new Provisional({ ...resolveSettings(settings), output: this.checkOutput(output) });
    const { length = Number.POSITIVE_INFINITY } = this.context as Partial<OfflineAudioContext>;
    const processorOptions = { ...configuration(this.nco.value), length };
    this.processorClient = new ProcessorClient(
      host,
      processor,
      { numberOfInputs: 0, outputChannelCount: [channels], ...nodeOptions, processorOptions },
      workletUrl,
    );
    this.ready = this.processorClient.ready;
    this.outlet = this.context.createGain();
    this.tapOutlet = this.context.createGain();
    this.processorClient.onerror = (error) => this.onerror?.(error);
    this.processorClient.connect(this.outlet);
    this.processorClient.connect(this.tapOutlet);
    // Its clock must not stop while it is disconnected.
    this.processorClient.whenUp(keepRunning);
  }

  /** A copy of the settings in force, with the defaults filled in. `configure` changes them. */
  get settings(): Readonly<NcoSettings & { output: Output }> {
    return { ...this.nco.value };
  }

  /** The context's sample number now. Add to it to schedule ahead. */
  get currentSample(): number {
    return Math.round(this.context.currentTime * this.context.sampleRate);
  }

  /**
   * Sends the sound to an AudioNode or an AudioParam, as an AudioNode's `connect` does. A node that was made on a
   * Tone.js context also takes Tone's nodes, signals and parameters. Returns `destination`.
   */
  connect<Destination extends AudioNode | AudioParam | ToneDestination>(
    destination: Destination,
    ...indices: [output?: number, input?: number]
  ): Destination {
    route(this.outlet, 'connect', [destination, ...indices]);
    return destination;
  }

  /** Undoes one connection or, without arguments, all of them. The node keeps running, so its phase keeps time. */
  disconnect(
    ...which: [
      destination?: AudioNode | AudioParam | ToneDestination | number,
      output?: number,
      input?: number,
    ]
  ): void {
    const given = which.filter((each) => each !== undefined && each !== null);
    route(this.outlet, 'disconnect', given);
  }

  /** Changes settings while sounding, keeping phase and frequency. If it rejects, nothing has changed. */
  async configure(changes: SourceSettings): Promise<void> {
    await this.reconfigure(changes);
  }

  /** @internal As `configure`, but bad settings throw at the call. */
  reconfigure(changes: SourceSettings): Promise<void> {
    checkKeys('settings', SOURCE_KEYS, changes);
    const previous = this.nco.value;
    const { output = previous.output, ...settings } = changes;
    const next = { ...resolveSettings(settings, previous), output: this.checkOutput(output) };
    if (this.processorClient.failure) return Promise.reject(this.processorClient.failure);
    const message = configuration(next, previous);
    const buffers = message.table ? [message.table.entries.buffer] : [];
    const answer = this.processorClient.send({ type: 'configure', ...message }, buffers);
    this.nco.propose(next, answer);
    return answer;
  }

  /** Drops every scheduled event that is not yet due. What is sounding goes on. */
  cancel(): Promise<void> {
    return this.cancelAfter(undefined);
  }

  /** @internal */
  cancelAfter(after: number | undefined): Promise<void> {
    return this.processorClient.send({ type: 'cancel', after });
  }

  /**
   * Calls `listener` with the samples that the node plays: about 50 blocks a second when live, and one block at
   * the end of an offline render. Returns a function that stops the calls. A finished node makes none.
   */
  tap(listener: (block: SampleBlock) => void): () => void {
    if (typeof listener !== 'function')
      throw new InputError(`listener must be a function, not ${quote(listener)}`);
    if (this.processorClient.failure) return () => {};
    const { channels, workletUrl } = this;
    const stop = tapSamples(this.host, this.tapOutlet, listener, { channels, workletUrl });
    this.taps.add(stop);
    return () => {
      if (this.taps.delete(stop)) stop();
    };
  }

  /** Silences the node for good, and frees its worklet and its taps. Without this call it is never collected. */
  dispose(): void {
    for (const stop of this.taps) stop();
    this.taps.clear();
    this.outlet.disconnect();
    this.processorClient.dispose();
  }

  /** @internal Queues packed events. Resolves with the first sample that they can affect. */
  protected sendEvents(events: Float64Array): Promise<number> {
    return this.processorClient.send({ type: 'events', events, early: !this.processorClient.isReady }, [
      events.buffer,
    ]);
  }

  private checkOutput(output: unknown): Output {
    if (output === 'iq' && this.channels < 2) {
      throw new InputError('output "iq" needs two channels: make the node with { channels: 2 }');
    }
    return checkField('output', OUTPUT_FIELD, output);
  }
}
