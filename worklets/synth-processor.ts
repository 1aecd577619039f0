import { HEADROOM_BITS, Synth } from '../src/instrument/synth.ts';
import { TimedProcessor } from './timed-processor.ts';

/** Many voices, played by synth events. */
export class SynthProcessor extends TimedProcessor {
  protected override readonly extraBits = HEADROOM_BITS;
  private readonly synth = new Synth(this.datapath, sampleRate);

  protected accepts(events: Float64Array, offset: number): boolean {
    return Number.isFinite(events[offset + 1] + events[offset + 2] + events[offset + 3] + events[offset + 4]);
  }

  protected apply(event: Float64Array): void {
    this.synth.apply(event);
  }

  protected reconfigure(): void {
    this.synth.configure(this.datapath);
  }

  protected render(cos: Float64Array | null, sin: Float64Array | null, from: number, to: number): void {
    this.synth.render(cos, sin, from, to);
  }
}
