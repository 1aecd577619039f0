// Only the page uses this, so it is a module of its own and stays out of the library's worklet.

import { Stage } from '../src/engine/renderer/live-renderer.ts';
import type { FirstSetup, StageCommand, StageReport } from '../src/engine/renderer/protocol.ts';
import { LinkedProcessor } from './processor.ts';

class StageProcessor extends LinkedProcessor<StageCommand> {
  private readonly stage: Stage;

  constructor({ processorOptions }: { processorOptions: FirstSetup }) {
    super();
    this.stage = new Stage(processorOptions, sampleRate);
    this.stage.cursor[0] = this.nextSample();
  }

  protected handle(command: StageCommand): StageReport | undefined {
    return this.stage.handle(command);
  }

  protected override buffersOf({ played, error, words }: StageReport): Transferable[] {
    return [...played, ...(error ?? []), ...Object.values(words)].map(({ buffer }) => buffer);
  }

  protected override dispose(): void {
    this.stage.dispose();
  }

  protected renderBlock(_inputs: Float32Array[][], outputs: Float32Array[][]): void {
    this.stage.keepUp(this.blockStart);
    this.stage.render(outputs[0]);
  }
}

registerProcessor('phasewheel-stage', StageProcessor);
