import type { Reply } from '../src/audio/protocol.ts';
import { InputError, messageOf, quote } from '../src/base/errors.ts';

/** The far end of a ProcessorClient. Every message gets a reply, and a bad one changes nothing. */
export abstract class Processor<Command extends { type: string }> extends AudioWorkletProcessor {
  /** Samples in each block: 128, unless the context was made with a `renderSizeHint`. */
  protected readonly blockSize = typeof renderQuantumSize === 'number' ? renderQuantumSize : 128;
  /** Its one entry is the first sample of the block in hand. An array holds it so that it is never boxed. */
  protected readonly blockStart = Float64Array.of(-this.blockSize);
  private alive = true;

  constructor() {
    super();
    this.port.onmessage = ({ data }) => this.answer(data);
  }

  /** Carries out a command between two blocks. It may throw, and what it returns goes to the sender. */
  protected abstract handle(command: Command): unknown;

  /** Renders the `blockSize` samples from `blockStart`, without allocating or throwing. */
  protected abstract renderBlock(inputs: Float32Array[][], outputs: Float32Array[][]): void;

  /** The buffers of an answer that may be handed over instead of copied, which leaves no garbage here. */
  protected buffersOf(_answer: unknown): Transferable[] {
    return [];
  }

  /** Gives back what the garbage collector would not. No block or command follows. */
  protected dispose(): void {}

  protected refuse(command: unknown): never {
    throw new InputError(`unknown message type ${quote((command as { type?: unknown } | undefined)?.type)}`);
  }

  /** The first sample that has not been rendered yet. */
  protected nextSample(): number {
    // Chromium leaves currentFrame stale for a block while the main thread holds the graph's lock.
    return Math.max(Number(currentFrame), this.blockStart[0] + this.blockSize);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    if (!this.alive) return false;
    this.blockStart[0] = this.nextSample();
    this.renderBlock(inputs, outputs);
    return true;
  }

  private answer(request: { id: number; command: Command } | null): void {
    const reply: Reply = { id: request?.id ?? -1 };
    try {
      const command = request?.command ?? this.refuse(request);
      if (!this.alive) throw new InputError('the processor has been disposed');
      if (command.type === 'dispose') {
        this.alive = false;
        this.dispose();
      } else if (command.type !== 'ping') reply.value = this.handle(command);
    } catch (error) {
      reply.error = messageOf(error);
    }
    this.port.postMessage(reply, reply.value ? this.buffersOf(reply.value) : []);
  }
}
