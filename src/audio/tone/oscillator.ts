import { Signal, type Unit } from 'tone';
import { InputError, quote } from '../../base/errors.ts';
import { checkKeys } from '../../base/fields.ts';
import { Gate, type SignalName } from '../protocol.ts';
import { OscillatorSignals, SIGNAL_NAMES } from './oscillator-signals.ts';
import { GatedNode, Playback } from './playback.ts';
import { previewCycles } from './preview.ts';
import { type BaseType, describeShape, type OscillatorType, type ShapeOptions } from './timbre.ts';
import {
  OPTION_KEYS,
  SET_KEYS,
  ToneSource,
  type ToneSourceOptions,
  type ToneSourceState,
} from './tone-source.ts';

export interface OscillatorOptions extends ToneSourceOptions {
  frequency?: Unit.Frequency | { toFrequency(): number };
  detune?: Unit.Cents;
  phase?: Unit.Degrees;
  amplitude?: number;
  onstop?: (source: PhasewheelOscillator) => void;
}

const OWN_KEYS = [...SIGNAL_NAMES, 'onstop'];

/** Checks the options' keys and `onstop`, and gives those that both sources take. */
function shared(known: string[], options: OscillatorOptions): ToneSourceOptions {
  const { onstop } = checkKeys('options', [...known, ...OWN_KEYS], options);
  if (onstop !== undefined && typeof onstop !== 'function') {
    throw new InputError(`onstop must be a function, not ${quote(onstop)}`);
  }
  return Object.fromEntries(Object.entries(options).filter(([key]) => !OWN_KEYS.includes(key)));
}

/**
 * One NCO whose words follow Tone signals, sample by sample. It is played like Tone.Oscillator.
 *
 * @example
 * const oscillator = new PhasewheelOscillator({ frequency: 'A4', phaseBits: 6 }).toDestination().start();
 * oscillator.frequency.rampTo(880, 2);
 */
export class PhasewheelOscillator extends ToneSource<GatedNode> {
  readonly name = 'PhasewheelOscillator';
  /** Called each time it has stopped. */
  onstop: (source: PhasewheelOscillator) => void = () => {};
  private readonly signals = new OscillatorSignals(this.context, this.node);
  private readonly playback = new Playback(this.context, this.node, () => this.disposed || this.onstop(this));

  constructor(first?: OscillatorOptions | OscillatorOptions['frequency'], type?: OscillatorType) {
    const isOptions = typeof first === 'object' && !(first && 'toFrequency' in first);
    const options = isOptions ? first : { frequency: first, type };
    super(shared(OPTION_KEYS, options), (host, settings) => new GatedNode(host, settings));
    this.onstop = options.onstop ?? this.onstop;
    try {
      const values = this.signals.check({ ...options, frequency: options.frequency ?? 440 });
      for (const [name, value] of values) this.signals.get(name, value);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get frequency(): Signal<'frequency'> {
    return this.signals.get('frequency');
  }

  get detune(): Signal<'cents'> {
    return this.signals.get('detune');
  }

  /** Degrees by which the wave leads. Assigning a number sets the signal's value. */
  get phase(): Signal<'degrees'> {
    return this.signals.get('phase');
  }

  set phase(phase: Signal<'degrees'> | Unit.Degrees) {
    this.set({ phase: phase instanceof Signal ? phase.value : phase });
  }

  /** From 0 to 1: the ACW. */
  get amplitude(): Signal<'number'> {
    return this.signals.get('amplitude');
  }

  get type(): OscillatorType {
    return describeShape(this.timbre).type;
  }

  set type(type: OscillatorType) {
    this.change({ type });
  }

  /** The type without its count of partials. */
  get baseType(): BaseType {
    return this.timbre.base;
  }

  set baseType(type: BaseType) {
    this.change({ type, partialCount: this.baseType === 'custom' ? 0 : this.partialCount });
  }

  get partials(): number[] {
    return [...this.timbre.partials];
  }

  set partials(partials: readonly number[]) {
    this.change({ partials });
  }

  get partialCount(): number {
    return this.timbre.partials.length;
  }

  set partialCount(partialCount: number) {
    this.change({ partialCount });
  }

  get state(): 'started' | 'stopped' {
    return this.playback.started ? 'started' : 'stopped';
  }

  /** Starts from phase zero. */
  start(time?: Unit.Time): this {
    this.playback.add(time, Gate.start);
    return this;
  }

  /** Stops, and cancels what was scheduled to follow. */
  stop(time?: Unit.Time): this {
    this.playback.add(time, Gate.stop);
    return this;
  }

  /** Cancels a coming stop, if it is sounding at `time`. */
  restart(time?: Unit.Time): this {
    this.playback.add(time, Gate.carryOn);
    return this;
  }

  /** From now on, `start` and `stop` take positions on the Transport. */
  sync(): this {
    this.playback.sync();
    return this;
  }

  unsync(): this {
    this.playback.unsync();
    return this;
  }

  /** Makes the frequency follow the Transport's tempo. */
  syncFrequency(): this {
    this.unsyncFrequency().context.transport.syncSignal(this.frequency);
    return this;
  }

  unsyncFrequency(): this {
    if (this.signals.made.frequency) this.context.transport.unsyncSignal(this.frequency);
    return this;
  }

  /** Changes any options: all of them or, if one is bad, none. */
  override set(options: Omit<OscillatorOptions, 'channels' | 'workletUrl'>): this {
    const settings = shared(SET_KEYS, options);
    const values = this.signals.check(options);
    this.change(settings);
    this.onstop = options.onstop ?? this.onstop;
    for (const [name, value] of values) this.signals.get(name).value = value;
    return this;
  }

  override get(): ToneSourceState & Required<ShapeOptions> & Record<SignalName, number> {
    return { ...this.describe(), ...describeShape(this.timbre), ...this.signals.values() };
  }

  /** Two cycles of its output, in `length` samples. */
  async asArray(length = 1024): Promise<Float32Array> {
    const { phase, amplitude } = this.get();
    const level = this.timbre.silent ? 0 : 10 ** (this.volume.value / 20);
    return previewCycles(this.node.settings, length, phase, amplitude).map((sample) => sample * level);
  }

  /** The waveform's value, from −1 to 1, at the phase from which it starts. */
  getInitialValue(): number {
    return this.timbre.silent ? 0 : previewCycles(this.node.settings, 1024, this.get().phase, 1)[0];
  }

  override dispose(): this {
    this.unsync().unsyncFrequency();
    this.signals.dispose();
    return super.dispose();
  }
}
