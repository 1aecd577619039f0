import { ACW_FRACTION_BITS } from '../src/core/loops/loop.ts';
import { Nco } from '../src/core/nco.ts';
import { UNITY_ACW } from '../src/core/words.ts';
import { TimedProcessor } from './timed-processor.ts';

/** One NCO whose words follow four inputs: hertz, cents, degrees and gain. Its events are [sample, on]. */
export class OscillatorProcessor extends TimedProcessor {
  private readonly nco = new Nco(this.datapath);
  private readonly silence = new Float32Array(this.blockSize);
  private readonly signals: Float32Array[] = [this.silence, this.silence, this.silence, this.silence];
  private on = false;

  protected accepts(): boolean {
    return true;
  }

  protected apply(event: Float64Array): void {
    this.on = event[1] === 1;
    this.nco.reset();
  }

  protected reconfigure(): void {
    this.nco.configure(this.datapath);
  }

  protected override renderBlock(inputs: Float32Array[][], outputs: Float32Array[][]): void {
    for (let k = 0; k < this.signals.length; k++)
      this.signals[k] = inputs[k].length > 0 ? inputs[k][0] : this.silence;
    super.renderBlock(inputs, outputs);
  }

  protected render(cos: Float64Array | null, sin: Float64Array | null, from: number, to: number): void {
    if (!this.on) return;
    const { nco, signals } = this;
    const { modulus } = this.datapath;
    for (let n = from; n < to; n++) {
      const hertz = signals[1][n] === 0 ? signals[0][n] : signals[0][n] * 2 ** (signals[1][n] / 1200);
      const fcw = Math.round((hertz * modulus) / sampleRate);
      const pcw = Math.round((signals[2][n] * modulus) / 360);
      // `|| 0` keeps a NaN or an infinity from staying in the accumulator.
      nco.fcw = fcw - Math.floor(fcw / modulus) * modulus || 0;
      nco.pcw = pcw - Math.floor(pcw / modulus) * modulus || 0;
      nco.fineAcw = Math.round(Math.max(0, Math.min(1, signals[3][n])) * UNITY_ACW) << ACW_FRACTION_BITS;
      nco.render(cos, sin, n, n + 1);
    }
  }
}
