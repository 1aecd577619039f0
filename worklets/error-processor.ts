// Only the page uses this, so it is a module of its own and stays out of the library's worklet.
import { CarrierNotch } from '../src/analysis/carrier-notch.ts';
import type { NotchCommand } from '../src/audio/protocol.ts';
import { LinkedProcessor } from './linked-processor.ts';

/** Passes on what a DDS adds to its carrier. */
class ErrorProcessor extends LinkedProcessor<NotchCommand> {
  private readonly notches = [new CarrierNotch(), new CarrierNotch()];

  protected handle(command: NotchCommand): void {
    if (command.type !== 'tune') this.refuse(command);
    for (const notch of this.notches) notch.tune(command.cycles, command.gain);
  }

  protected renderBlock(inputs: Float32Array[][], outputs: Float32Array[][]): void {
    for (let index = 0; index < inputs[0].length; index++) {
      this.notches[index].process(inputs[0][index], outputs[0][index]);
    }
  }
}

registerProcessor('phasewheel-error', ErrorProcessor);
