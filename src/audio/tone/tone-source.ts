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
import { SOURCE_KEYS, type SourceNode, type SourceOptions, type SourceSettings } from '../source-node.ts';
import { changeTimbre, SHAPE_KEYS, type ShapeOptions, SINE, type Timbre } from './timbre.ts';

/** What `set` takes on both sources. */
export interface ToneSourceSettings extends SourceSettings, ShapeOptions {
  volume?: Unit.Decibels;
  mute?: boolean;
}

export interface ToneSourceOptions extends ToneSourceSettings, SourceOptions {
  context?: BaseContext;
}

/** What `get` gives on both. As in Tone, its type has a `context` that the value leaves out. */
export interface ToneSourceState extends Omit<NcoSettings, 'bandLimit'> {
  context: BaseContext;
  bandLimit?: boolean;
  output: Output;
  volume: Unit.Decibels;
  mute: boolean;
}

export const SET_KEYS = [...SOURCE_KEYS, ...SHAPE_KEYS, 'volume', 'mute', 'context'];
export const OPTION_KEYS = [...SET_KEYS, 'channels', 'workletUrl'];
/** A signal is a float32. */
export const SIGNAL = { min: -3e38, max: 3e38 };

const MUTE = switchField({ label: 'Mute', help: 'silence the output', default: false });

/** For what no caller awaits. A worklet that fails to load is reported once, through `ready`. */
export function unawaited(promise: Promise<unknown>): void {
  promise.catch(() => {});
}

/** A time or a frequency in any of Tone's notations, as a number. Tone itself reads nonsense as NaN, or as the time now. */
export function converted<Value>(name: string, value: Value, convert: (value: Value) => number): number {
  const readable = ['number', 'string', 'object'].includes(typeof value) && value !== null;
  const number = readable && !Array.isArray(value) ? convert(value) : Number.NaN;
  if (Number.isFinite(number)) return number;
  throw new InputError(`${name} must be a finite number or in one of Tone's notations, not ${quote(value)}`);
}

/** A time in seconds; without one, Tone's "now". */
export function secondsAt(context: BaseContext, time?: Unit.Time): Unit.Seconds {
  const seconds = converted('time', time ?? context.now(), (given) =>
    new TimeClass(context, given).toSeconds(),
  );
  return checkRange('time', { min: -1e9, max: 1e9, unit: 's' }, seconds);
}

export function sampleAt(context: BaseContext, time?: Unit.Time): number {
  return Math.max(0, Math.round(secondsAt(context, time) * context.sampleRate));
}

function checkLevel({ volume = 0, mute = false }: ToneSourceSettings): void {
  if (volume !== Number.NEGATIVE_INFINITY) checkRange('volume', { ...SIGNAL, max: 700, unit: 'dB' }, volume);
  checkField('mute', MUTE, mute);
}

/** A Phasewheel node inside a Tone.js node. Tone does not export its own Source and Instrument to extend. */
export abstract class ToneSource<Node extends SourceNode> extends ToneAudioNode {
  readonly input = undefined;
  readonly output: Volume;
  /** Resolves when the worklet is up. Notes need not wait for it. */
  readonly ready: Promise<void>;
  protected readonly node: Node;
  protected timbre: Timbre;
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
    this.timbre = this.adopt(timbre);
    this.output = new Volume({ context, volume });
    this.unmutedVolume = volume;
    this.mute ||= mute;
    connect(this.node.outlet, this.output);
  }

  get volume(): Param<'decibels'> {
    return this.output.volume;
  }

  get mute(): boolean {
    return this.output.mute;
  }

  set mute(mute: boolean) {
    if (mute && !this.mute) this.unmutedVolume = this.volume.value;
    if (Boolean(mute) !== this.mute) this.volume.value = mute ? Number.NEGATIVE_INFINITY : this.unmutedVolume;
  }

  /** Changes the NCO's settings while it sounds. */
  async configure(settings: SourceSettings): Promise<void> {
    checkKeys('settings', [...SOURCE_KEYS, ...SHAPE_KEYS], settings);
    await this.reconfigure(settings);
  }

  override dispose(): this {
    super.dispose();
    this.node.dispose();
    return this;
  }

  /** Applies all of `changes`, or throws and applies none. */
  protected change({ volume, mute, context: _, ...settings }: ToneSourceOptions): void {
    checkLevel({ volume, mute });
    if (Object.values(settings).some((value) => value !== undefined)) unawaited(this.reconfigure(settings));
    if (volume !== undefined) this.volume.value = this.unmutedVolume = volume;
    if (mute !== undefined) this.mute = mute;
  }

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
    this.timbre = this.adopt(timbre);
    return done;
  }

  private adopt(timbre: Timbre): Timbre {
    this.node.outlet.gain.value = timbre.silent ? 0 : this.gain;
    return timbre;
  }
}
