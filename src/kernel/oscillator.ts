import type { Datapath } from '../core/datapath.ts';
import type { ControlWords } from '../core/events.ts';
import { ACW_FRACTION_BITS } from '../core/loops/loop.ts';
import { Nco } from '../core/nco.ts';
import { applyWords } from '../core/packed-words.ts';
import { checkNumbers, registerRanges } from '../core/registers.ts';
import type { WordListener } from '../core/word-trace.ts';
import { UNITY_ACW } from '../core/words.ts';
import { tell } from './tracer.ts';

/** What moves an oscillator's words. Each array has one value for all samples, or is indexed as the buffers are. */
export interface Signals {
  /** The sample rate in hertz. */
  clock: number;
  /** Hertz, added to the FCW's frequency. */
  frequency: Float32Array;
  /** Cents, applied to that sum. */
  detune?: Float32Array;
  /** Degrees, added to the PCW. */
  phase: Float32Array;
  /** A factor on the ACW. The product is held within 0 to unity. */
  amplitude: Float32Array;
}

/** An oscillator's registers between two samples. `fineAcw` is the ACW × 2^13. */
export type OscillatorSnapshot = Record<keyof ReturnType<typeof registerRanges>, number>;

export function checkOscillatorSnapshot(
  name: string,
  value: unknown,
  datapath: Datapath,
): OscillatorSnapshot {
  return checkNumbers(name, registerRanges(datapath), value);
}

/** One NCO, on the kernel where there is one. It trusts its caller. */
export class Oscillator {
  private readonly nco: Nco;

  constructor(datapath: Datapath) {
    this.nco = new Nco(datapath);
  }

  /** Changes the settings, keeping phase and frequency as closely as the new N allows. */
  configure(datapath: Datapath): void {
    this.nco.configure(datapath);
  }

  write(words: ControlWords): void {
    this.nco.write(words);
  }

  /** Takes one event of core/packed-words.ts. */
  applyPacked(event: Float64Array): void {
    applyWords(event, this.nco);
  }

  /** Adds integer samples `from` to `to` − 1 to the buffers. */
  render(
    cos: Float64Array | null,
    sin: Float64Array | null,
    from: number,
    to: number,
    listener?: WordListener,
  ): void {
    if (listener && from < to) tell(listener, this.nco, from, to, true);
    this.nco.render(cos, sin, from, to);
  }

  /** As `render`, with words that follow `signals`. The written words stay as they are. */
  renderModulated(
    cos: Float64Array | null,
    sin: Float64Array | null,
    from: number,
    to: number,
    signals: Signals,
  ): void {
    const { nco } = this;
    const { modulus } = nco.datapath;
    const { fcw, pcw, fineAcw } = nco;
    const { clock, frequency, detune, phase, amplitude } = signals;
    const signed = fcw > modulus / 2 ? fcw - modulus : fcw;
    for (let n = from; n < to; n++) {
      const ratio = detune ? 2 ** (detune[detune.length > 1 ? n : 0] / 1200) : 1;
      const hertz = frequency[frequency.length > 1 ? n : 0] * ratio;
      const step = Math.round((hertz * modulus) / clock) + Math.round(signed * ratio);
      const offset = Math.round((phase[phase.length > 1 ? n : 0] * modulus) / 360) + pcw;
      const acw = amplitude[amplitude.length > 1 ? n : 0] * (fineAcw >> ACW_FRACTION_BITS);
      nco.fcw = step - Math.floor(step / modulus) * modulus || 0;
      nco.pcw = offset - Math.floor(offset / modulus) * modulus || 0;
      nco.fineAcw = Math.round(Math.max(0, Math.min(UNITY_ACW, acw))) << ACW_FRACTION_BITS;
      nco.render(cos, sin, n, n + 1);
    }
    nco.fcw = fcw;
    nco.pcw = pcw;
    nco.fineAcw = fineAcw;
  }

  snapshot(): OscillatorSnapshot {
    const { acc, fcw, pcw, fineAcw, e1, e2, random } = this.nco;
    return { acc, fcw, pcw, fineAcw, e1, e2, random };
  }

  /** `snapshot` was taken, or checked, under the present settings. */
  restore(snapshot: OscillatorSnapshot): void {
    Object.assign(this.nco, snapshot);
  }

  /** Gives its memory back. It must not be used afterwards. */
  dispose(): void {}
}
