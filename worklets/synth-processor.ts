import { HeldKeys } from '../src/audio/held-keys.ts';
import { EVENT_SIZE, KIND } from '../src/core/portable/event.ts';
import type { Mix } from '../src/core/sample-stream.ts';
import { HEADROOM_BITS, Synth } from '../src/instrument/synth.ts';
import { LateNotes } from './late-notes.ts';
import { TimedProcessor } from './timed-processor.ts';

/** The notes are not known when the synth is made, so it counts as a chord of this many. */
const CHORD = 4;

/** Many voices, played by voice events. */
export class SynthProcessor extends TimedProcessor {
  protected override readonly extraBits = HEADROOM_BITS;
  protected readonly source = new Synth(this.datapath, sampleRate, this.kernelOptions(CHORD));
  private readonly late = new LateNotes(this.blockStart, this.source);
  private readonly keys = new HeldKeys(sampleRate, this.late);

  protected accepts(events: Float64Array, offset: number): boolean {
    for (let slot = KIND; slot < EVENT_SIZE; slot++)
      if (!Number.isFinite(events[offset + slot])) return false;
    return true;
  }

  protected apply(event: Float64Array): void {
    this.keys.apply(event);
  }

  protected reconfigure(): void {
    this.source.configure(this.datapath);
  }

  protected override renderBlock(inputs: Float32Array[][], outputs: Float32Array[][]): void {
    this.late.catchingUp = this.catchingUp;
    super.renderBlock(inputs, outputs);
    this.late.advance(this.blockSize);
  }

  protected render(cos: Mix, sin: Mix, from: number, to: number): void {
    if (to < this.blockSize) this.source.renderLater(cos, sin, from, to);
    else this.source.render(cos, sin, from, to);
  }
}
