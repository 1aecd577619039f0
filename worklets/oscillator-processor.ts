import { Gate } from '../src/audio/protocol.ts';
import { AT, EVENT_SIZE, KIND } from '../src/core/portable/event.ts';
import type { Mix } from '../src/core/sample-stream.ts';
import { NcoProcessor } from './nco-processor.ts';
import type { TimedOptions } from './timed-processor.ts';

const RESET = { reset: true };
/** The slot that is 1 if the event was sent before the worklet was up. */
const EARLY = 2;

/**
 * An NCO that only its inputs tune, and that sounds between a start and a stop. A span that was scheduled whole
 * before the worklet was up keeps its length if it starts late.
 */
export class OscillatorProcessor extends NcoProcessor {
  private on = false;
  /** Samples by which the last start was late, and for which it has yet to sound after its stop. */
  private lag = 0;
  private pending = 0;

  constructor(options: TimedOptions) {
    super(options, EVENT_SIZE);
  }

  protected override accepts(): boolean {
    return true;
  }

  protected override apply(event: Float64Array): void {
    // A stop with nothing to stop must not cut short a span that is still making up its length.
    if (!this.on && event[KIND] === Gate.stop) return;
    const late = Math.max(0, this.blockStart[0] - event[AT]) | 0;
    this.pending = this.on && event[EARLY] === 1 ? Math.max(0, this.lag - late) : 0;
    this.on = event[KIND] !== Gate.stop;
    if (event[KIND] !== Gate.start) return;
    this.lag = this.catchingUp ? late : 0;
    this.source.write(RESET);
  }

  protected override render(cos: Mix, sin: Mix, from: number, to: number): void {
    const end = this.on ? to : Math.min(to, from + this.pending);
    if (end > from) super.render(cos, sin, from, end);
    if (!this.on) this.pending -= end - from;
  }
}
