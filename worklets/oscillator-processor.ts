import { Gate } from '../src/audio/protocol.ts';
import { NcoProcessor } from './nco-processor.ts';

const RESET = { reset: true };

/**
 * An NCO that only its inputs tune, and that sounds between a start and a stop. Its events are [sample, Gate, whether
 * it was sent before the worklet was up]. A span that was scheduled whole by then keeps its length if it starts late.
 */
export class OscillatorProcessor extends NcoProcessor {
  private on = false;
  /** Samples by which the last start was late, and for which it has yet to sound after its stop. */
  private lag = 0;
  private pending = 0;

  protected override accepts(): boolean {
    return true;
  }

  protected override apply(event: Float64Array): void {
    const late = Math.max(0, this.blockStart[0] - event[0]) | 0;
    this.pending = this.on && event[2] === 1 ? Math.max(0, this.lag - late) : 0;
    this.on = event[1] !== Gate.stop;
    if (event[1] !== Gate.start) return;
    this.lag = this.catchingUp ? late : 0;
    this.source.write(RESET);
  }

  protected override render(
    cos: Float64Array | null,
    sin: Float64Array | null,
    from: number,
    to: number,
  ): void {
    const end = this.on ? to : Math.min(to, from + this.pending);
    if (end > from) super.render(cos, sin, from, end);
    if (!this.on) this.pending -= end - from;
  }
}
