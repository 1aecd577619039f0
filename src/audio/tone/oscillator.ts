import { connect, Signal, type Unit } from 'tone';
import { InputError, quote } from '../../core/errors.ts';
import { checkKeys, checkRange } from '../../core/fields.ts';
import { Gate, SIGNAL_DEFAULTS, type SignalName } from '../protocol.ts';
import { inputOf } from '../signal-inputs.ts';
import { GatedNode, Playback } from './playback.ts';
import { previewCycles } from './preview.ts';
import { type BaseType, describeShape, type OscillatorType, type ShapeOptions } from './timbre.ts';
import {
  converted,
  OPTION_KEYS,
  SET_KEYS,
  SIGNAL,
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

const UNITS = { frequency: 'frequency', phase: 'degrees', amplitude: 'number', detune: 'cents' } as const;
const SIGNAL_NAMES = Object.keys(UNITS) as SignalName[];
const OWN_KEYS = [...SIGNAL_NAMES, 'onstop'];

function shared(options: OscillatorOptions): ToneSourceOptions {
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
  /** Each costs time on every block, so it is made when it is first needed. */
  private readonly signals: { [Name in SignalName]?: Signal<(typeof UNITS)[Name]> } = {};
  private readonly playback = new Playback(this.context, this.node, () => this.disposed || this.onstop(this));

  constructor(first?: OscillatorOptions | OscillatorOptions['frequency'], type?: OscillatorType) {
    const isOptions = typeof first === 'object' && !(first && 'toFrequency' in first);
    const options = isOptions ? first : { frequency: first, type };
    checkKeys('options', [...OPTION_KEYS, ...OWN_KEYS], options);
    super(shared(options), (host, settings) => new GatedNode(host, settings));
    try {
      const { values, onstop } = this.check({ ...options, frequency: options.frequency ?? 440 });
      this.onstop = onstop;
      for (const [name, value] of values) if (value !== SIGNAL_DEFAULTS[name]) this.signal(name, value);
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  get frequency(): Signal<'frequency'> {
    return this.signal('frequency');
  }

  get detune(): Signal<'cents'> {
    return this.signal('detune');
  }

  /** Degrees by which the wave leads. Assigning a number sets the signal's value. */
  get phase(): Signal<'degrees'> {
    return this.signal('phase');
  }

  set phase(phase: Signal<'degrees'> | Unit.Degrees) {
    this.set({ phase: phase instanceof Signal ? phase.value : phase });
  }

  /** From 0 to 1: the ACW. */
  get amplitude(): Signal<'number'> {
    return this.signal('amplitude');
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
    if (this.signals.frequency) this.context.transport.unsyncSignal(this.frequency);
    return this;
  }

  /** Changes any options: all of them or, if one is bad, none. */
  override set(options: Omit<OscillatorOptions, 'channels' | 'workletUrl'>): this {
    checkKeys('options', [...SET_KEYS, ...OWN_KEYS], options);
    const { values, onstop } = this.check(options);
    this.change(shared(options));
    this.onstop = onstop;
    for (const [name, value] of values) {
      if (this.signals[name] || value !== SIGNAL_DEFAULTS[name]) this.signal(name).value = value;
    }
    return this;
  }

  override get(): ToneSourceState & Required<ShapeOptions> & Record<SignalName, number> {
    const values = { ...SIGNAL_DEFAULTS };
    for (const name of SIGNAL_NAMES) values[name] = Number(this.signals[name]?.value ?? values[name]);
    return { ...this.describe(), ...describeShape(this.timbre), ...values };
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
    for (const signal of Object.values(this.signals)) signal.dispose();
    return super.dispose();
  }

  private check(options: OscillatorOptions): {
    values: [SignalName, number][];
    onstop: PhasewheelOscillator['onstop'];
  } {
    const { onstop = this.onstop } = options;
    if (typeof onstop !== 'function') throw new InputError(`onstop must be a function, not ${quote(onstop)}`);
    const read = (name: SignalName, given: unknown): unknown =>
      name === 'frequency'
        ? converted(name, given as Unit.Frequency, (each) => this.toFrequency(each))
        : given;
    const names = SIGNAL_NAMES.filter((name) => options[name] !== undefined);
    return {
      values: names.map((name) => [name, checkRange(name, SIGNAL, read(name, options[name]))]),
      onstop,
    };
  }

  private signal<Name extends SignalName>(
    name: Name,
    value: number = SIGNAL_DEFAULTS[name],
  ): Signal<(typeof UNITS)[Name]> {
    if (!this.signals[name]) {
      const signal = new Signal({ context: this.context, units: UNITS[name], value: value as never });
      this.signals[name] = signal as never;
      if (this.disposed) signal.dispose();
      this.node.link.whenUp((node) => this.disposed || connect(signal, node, 0, inputOf(name)));
    }
    return this.signals[name] as never;
  }
}
