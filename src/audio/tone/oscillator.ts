import { connect, Signal, type Unit } from 'tone';
import type { AudioHost } from '../host.ts';
import { SourceNode, type SourceOptions } from '../source-node.ts';
import { ToneSource, type ToneSourceOptions } from './tone-source.ts';

export interface OscillatorOptions extends ToneSourceOptions {
  frequency?: Unit.Frequency;
  detune?: Unit.Cents;
  phase?: Unit.Degrees;
  amplitude?: number;
}

class OscillatorSource extends SourceNode {
  constructor(host: AudioHost, options: SourceOptions) {
    super(host, 'phasewheel-oscillator', options, {
      numberOfInputs: 4,
      channelCount: 1,
      channelCountMode: 'explicit',
    });
  }

  gate(on: boolean, at: number): Promise<number> {
    return this.sendEvents(Float64Array.of(at, on ? 1 : 0, 0, 0, 0));
  }
}

/**
 * One NCO whose words follow Tone signals, sample by sample.
 *
 * @example
 * const oscillator = new PhasewheelOscillator({ frequency: 'A4', phaseBits: 6 }).toDestination().start();
 * oscillator.frequency.rampTo(880, 2);
 */
export class PhasewheelOscillator extends ToneSource<
  SourceNode & { gate(on: boolean, at: number): Promise<number> }
> {
  readonly name = 'PhasewheelOscillator';
  readonly frequency: Signal<'frequency'>;
  readonly detune: Signal<'cents'>;
  readonly phase: Signal<'degrees'>;
  /** From 0 to 1: the ACW. */
  readonly amplitude: Signal<'number'>;
  private gates: { at: number; on: boolean }[] = [];

  constructor(options: OscillatorOptions | Unit.Frequency = {}) {
    const given: OscillatorOptions = typeof options === 'object' ? options : { frequency: options };
    const { frequency = 440, detune = 0, phase = 0, amplitude = 1, ...rest } = given;
    super(rest, (host, settings) => new OscillatorSource(host, settings));
    const { context } = this;
    this.frequency = new Signal({ context, units: 'frequency', value: frequency });
    this.detune = new Signal({ context, units: 'cents', value: detune });
    this.phase = new Signal({ context, units: 'degrees', value: phase });
    this.amplitude = new Signal({ context, units: 'number', value: amplitude });
    this.node.link.whenUp((node) => {
      if (!this.disposed)
        for (const [input, signal] of this.signals().entries()) connect(signal, node, 0, input);
    });
  }

  get state(): 'started' | 'stopped' {
    const now = this.sampleAt(undefined);
    return this.gates.findLast(({ at }) => at <= now)?.on ? 'started' : 'stopped';
  }

  /** Starts from phase zero. */
  start(time?: Unit.Time): this {
    return this.gate(true, time);
  }

  stop(time?: Unit.Time): this {
    return this.gate(false, time);
  }

  override dispose(): this {
    for (const signal of this.signals()) signal.dispose();
    return super.dispose();
  }

  /** In the order of the processor's inputs. */
  private signals(): Signal<'frequency' | 'cents' | 'degrees' | 'number'>[] {
    return [this.frequency, this.detune, this.phase, this.amplitude] as never;
  }

  private gate(on: boolean, time: Unit.Time | undefined): this {
    const at = this.sampleAt(time);
    const inForce = this.gates.findLastIndex((gate) => gate.at <= this.node.currentSample);
    this.gates = [...this.gates.slice(Math.max(0, inForce)), { at, on }].sort((a, b) => a.at - b.at);
    this.node.gate(on, at);
    return this;
  }
}
