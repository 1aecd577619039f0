import type { NcoRegisters, TimedCommand } from '../src/audio/protocol.ts';
import { Nco } from '../src/core/nco.ts';
import { applyWords, areValidWords } from '../src/core/packed-words.ts';
import { TimedProcessor } from './timed-processor.ts';

/** One NCO, written to by control words. */
export class NcoProcessor extends TimedProcessor {
  private readonly nco = new Nco(this.datapath);

  protected override handle(command: TimedCommand): unknown {
    if (command.type !== 'inspect') return super.handle(command);
    const { acc, fcw, pcw, fineAcw, e1, e2, random } = this.nco;
    return { acc, fcw, pcw, fineAcw, e1, e2, random } satisfies NcoRegisters;
  }

  protected accepts(events: Float64Array, offset: number): boolean {
    return areValidWords(events, offset);
  }

  protected apply(event: Float64Array): void {
    applyWords(event, this.nco);
  }

  protected reconfigure(): void {
    this.nco.configure(this.datapath);
  }

  protected render(cos: Float64Array | null, sin: Float64Array | null, from: number, to: number): void {
    this.nco.render(cos, sin, from, to);
  }
}
