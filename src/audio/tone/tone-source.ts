import { type BaseContext, connect, getContext, type Param, ToneAudioNode, type Unit, Volume } from 'tone';
import type { AudioHost } from '../host.ts';
import type { SourceNode, SourceOptions, SourceSettings } from '../source-node.ts';

export interface ToneSourceOptions extends SourceOptions {
  context?: BaseContext;
  volume?: Unit.Decibels;
}

/** A Phasewheel node inside a Tone.js node. Tone does not export its own Source and Instrument to extend. */
export abstract class ToneSource<Node extends SourceNode> extends ToneAudioNode {
  readonly input = undefined;
  readonly output: Volume;
  readonly volume: Param<'decibels'>;
  /** Resolves when the worklet is up. Notes need not wait for it. */
  readonly ready: Promise<void>;
  protected readonly node: Node;

  constructor(
    { context = getContext(), volume = 0, ...options }: ToneSourceOptions,
    create: (host: AudioHost, options: SourceOptions) => Node,
  ) {
    super({ context });
    this.node = create(context as AudioHost, options);
    this.ready = this.node.ready;
    this.output = new Volume({ context, volume });
    this.volume = this.output.volume;
    connect(this.node.outlet, this.output);
  }

  /** Changes the NCO's settings while it sounds. */
  configure(settings: SourceSettings): Promise<void> {
    return this.node.configure(settings);
  }

  override dispose(): this {
    super.dispose();
    this.node.dispose();
    this.output.dispose();
    return this;
  }

  protected sampleAt(time: Unit.Time | undefined): number {
    return Math.max(0, Math.round(this.toSeconds(time) * this.context.sampleRate));
  }
}
