// Only the page uses this, so it is a module of its own and stays out of the library's worklet.

import { LiveRenderer } from '../src/engine/renderer/live-renderer.ts';
import type { FirstSetup, RendererCommand, RendererReport } from '../src/engine/renderer/protocol.ts';
import { Processor } from './processor.ts';

class LiveProcessor extends Processor<RendererCommand> {
  private readonly stage: LiveRenderer;

  constructor({ processorOptions }: { processorOptions: FirstSetup }) {
    super();
    this.stage = new LiveRenderer(processorOptions, sampleRate);
    this.stage.cursor[0] = this.nextSample();
  }

  protected handle(command: RendererCommand): RendererReport | undefined {
    return this.stage.handle(command);
  }

  protected override buffersOf({ played, error, words }: RendererReport): Transferable[] {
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

registerProcessor('phasewheel-live', LiveProcessor);
