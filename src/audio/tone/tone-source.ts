import {
  type BaseContext,
  connect,
  getContext,
  type Param,
  TimeClass,
  ToneAudioNode,
  type Unit,
  Volume,
} from 'tone';
import { InputError, quote } from '../../base/errors.ts';
import { checkField, checkKeys, checkRange, switchField } from '../../base/fields.ts';
import type { NcoSettings, Output } from '../../core/settings.ts';
import type { AudioHost } from '../host.ts';
import { Provisional } from '../provisional.ts';
import { SOURCE_KEYS, type SourceNode, type SourceOptions, type SourceSettings } from '../source-node.ts';
import { changeTimbre, SHAPE_KEYS, type ShapeOptions, SINE, type Timbre } from './timbre.ts';

/** The settings that the oscillator and the synth share: the NCO's, the waveform by Tone's names, and the level. */
export interface ToneSourceSettings extends SourceSettings, ShapeOptions {
  /** The output's level in decibels. The default is 0. */
  volume?: Unit.Decibels;
  /** Silences the output, and remembers the volume. */
  mute?: boolean;
}

/** The options that the oscillator and the synth share. */
export interface ToneSourceOptions extends ToneSourceSettings, SourceOptions {
  /** The Tone.js context to play in. The default is `Tone.getContext()`. */
  context?: BaseContext;
}

/** The part of what `get` returns that the oscillator and the synth share. */
export interface ToneSourceState extends Omit<NcoSettings, 'bandLimit'> {
  /** As in Tone, the type has this field and the value leaves it out. */
  context: BaseContext;
  /** Whether harmonics that would alias are left out. Absent for a sine, which has none. */
  bandLimit?: boolean;
  /** Which of the NCO's outputs is played. */
  output: Output;
  /** The level in decibels. While muted, it is the level that unmuting restores. */
  volume: Unit.Decibels;
  /** Whether the output is silenced. */
  mute: boolean;
}

export const SET_KEYS = [...SOURCE_KEYS, ...SHAPE_KEYS, 'volume', 'mute', 'context'];
export const OPTION_KEYS = [...SET_KEYS, 'channels', 'workletUrl'];
/** A signal is a float32, which holds up to 3.4e38. */
export const SIGNAL = { min: -3e38, max: 3e38 };
/** 700 dB is a gain of 1e35, which still fits a float32. */
const VOLUME = { ...SIGNAL, max: 700, unit: 'dB' } as const;
/** Some 30 years either way, so that a time in samples is an exact integer at any sample rate. */
const TIME = { min: -1e9, max: 1e9, unit: 's' } as const;

const MUTE = switchField({ label: 'Mute', help: 'silence the output', default: false });

/** For what no caller awaits. A worklet that fails to load is reported once, through `ready`. */
export function unawaited(promise: Promise<unknown>): void {
  promise.catch(() => {});
}

/** A time or a frequency in any of Tone's notations, as a number. Tone itself reads nonsense as NaN, or as the time now. */
export function converted<Value>(name: string, value: Value, convert: (value: Value) => number): number {
  const readable = ['number', 'string', 'object'].includes(typeof value) && value !== null;
  try {
    const number = readable && !Array.isArray(value) ? convert(value) : Number.NaN;
    if (Number.isFinite(number)) return number;
  } catch {
    // Tone throws a TypeError at some objects that it cannot read.
  }
  throw new InputError(`${name} must be a finite number or in one of Tone's notations, not ${quote(value)}`);
}

/** A time in seconds; without one, Tone's "now". */
export function secondsAt(context: BaseContext, time?: Unit.Time): Unit.Seconds {
  const seconds = converted('time', time ?? context.now(), (given) =>
    new TimeClass(context, given).toSeconds(),
  );
  return checkRange('time', TIME, seconds);
}

export function sampleAt(context: BaseContext, time?: Unit.Time): number {
  return Math.max(0, Math.round(secondsAt(context, time) * context.sampleRate));
}

function checkLevel({ volume = 0, mute = false }: ToneSourceSettings): void {
  if (volume !== Number.NEGATIVE_INFINITY) checkRange('volume', VOLUME, volume);
  checkField('mute', MUTE, mute);
}

// A subclass may override an interface's member with a property or with an accessor, but a class's only with its kind.
// biome-ignore lint/correctness/noUnusedVariables: it must repeat the class's type parameter.
export interface ToneSource<Node extends SourceNode> {
  /** The output's level in decibels, as a Tone parameter that can be ramped. */
  get volume(): Param<'decibels'>;
}

/**
 * A Phasewheel node inside a Tone.js node. Tone does not export its own Source and Instrument to extend.
 *
 * A source is finished once it is disposed, its context is closed, or its worklet has crashed or failed to load.
 * From then on, the methods that return a promise reject with that reason, and the others change nothing.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the static block defines the interface's member.
export abstract class ToneSource<Node extends SourceNode> extends ToneAudioNode {
  /** A source has no input. */
  readonly input = undefined;
  /** The Tone node that the sound leaves by. */
  readonly output: Volume;
  /** Resolves when the worklet is up, and rejects if it cannot load. Notes need not wait for it. */
  readonly ready: Promise<void>;
  /** The Web Audio node that makes the sound. */
  protected readonly node: Node;
  /** The waveform, by Tone's names. */
  protected timbre: Timbre;
  private readonly proposedTimbre: Provisional<Timbre>;
  private readonly gain: number;
  /** Muting overwrites the volume's own value. */
  private unmutedVolume: Unit.Decibels;

  constructor(
    { context = getContext(), volume = 0, mute = false, ...options }: ToneSourceOptions,
    create: (host: AudioHost, options: SourceOptions) => Node,
    gain = 1,
  ) {
    super({ context });
    if (typeof context?.createAudioWorkletNode !== 'function') {
      throw new InputError(`context must be a Tone.js context, not ${quote(context)}`);
    }
    checkLevel({ volume, mute });
    const [timbre, settings] = changeTimbre(SINE, options);
    this.node = create(context as AudioHost, settings);
    this.ready = this.node.ready;
    this.gain = gain;
    this.proposedTimbre = new Provisional(timbre);
    this.timbre = this.adopt(timbre);
    this.output = new Volume({ context, volume });
    this.unmutedVolume = volume;
    if (mute) this.output.volume.value = Number.NEGATIVE_INFINITY;
    connect(this.node.outlet, this.output);
  }

  static {
    Object.defineProperty(ToneSource.prototype, 'volume', {
      configurable: true,
      get(this: ToneSource<SourceNode>) {
        return this.output.volume;
      },
    });
  }

  /** Whether the output is silenced. Unmuting restores the volume. */
  get mute(): boolean {
    return this.output.mute;
  }

  set mute(mute: boolean) {
    if (this.node.processorClient.failure) return;
    if (mute && !this.mute) this.unmutedVolume = this.volume.value;
    if (Boolean(mute) !== this.mute) this.volume.value = mute ? Number.NEGATIVE_INFINITY : this.unmutedVolume;
  }

  /** Changes the NCO's settings while it sounds. If it rejects, nothing has changed. */
  async configure(settings: SourceSettings): Promise<void> {
    checkKeys('settings', [...SOURCE_KEYS, ...SHAPE_KEYS], settings);
    await this.reconfigure(settings);
  }

  /** Silences the source for good, and frees its worklet. */
  override dispose(): this {
    super.dispose();
    this.node.dispose();
    return this;
  }

  /** The context's sample number at a time in any of Tone's notations. Without a time, it is that of Tone's "now". */
  protected sampleAt(time: Unit.Time | undefined): number {
    return sampleAt(this.context, time);
  }

  /** Applies all of the shared options that are given or, if one is bad, throws and applies none. */
  protected change(options: ToneSourceOptions): void {
    const { volume, mute, context: _, ...settings } = options;
    checkLevel({ volume, mute });
    if (Object.values(settings).some((value) => value !== undefined)) unawaited(this.reconfigure(settings));
    if (this.node.processorClient.failure) return;
    if (volume !== undefined) this.volume.value = this.unmutedVolume = volume;
    if (mute !== undefined) this.mute = mute;
  }

  /** The shared options as they stand, for `get`. */
  protected describe(): ToneSourceState {
    const { bandLimit, ...settings } = this.node.settings;
    const volume = this.mute ? this.unmutedVolume : this.volume.value;
    // A sine has nothing to limit, and passing its `false` on would make a later `type` alias.
    const state = {
      ...settings,
      ...(settings.waveform !== 'sine' && { bandLimit }),
      volume,
      mute: this.mute,
    };
    return state as ToneSourceState;
  }

  private reconfigure(changes: SourceSettings & ShapeOptions): Promise<void> {
    const [timbre, settings] = changeTimbre(this.timbre, changes);
    const done = this.node.reconfigure(settings);
    if (this.node.processorClient.failure) return done;
    this.proposedTimbre.propose(timbre, done);
    this.timbre = this.adopt(timbre);
    done.catch(() => {
      this.timbre = this.proposedTimbre.value;
    });
    return done;
  }

  private adopt(timbre: Timbre): Timbre {
    this.node.outlet.gain.value = timbre.silent ? 0 : this.gain;
    return timbre;
  }
}
