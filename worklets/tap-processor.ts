import { copyFromRing } from '../src/analysis/sample-ring.ts';
import { type Reply, type SampleBlock, TAP_FINISHED, type TapOptions } from '../src/audio/protocol.ts';
import { Processor } from './processor.ts';

/** Keeps its input in a ring until the main thread pulls it, so that rendering posts and allocates nothing. */
export class TapProcessor extends Processor<{ type: 'pull' }> {
  private readonly rings: Float32Array[];
  private readonly offlineLength: number;
  private writeIndex = 0;
  private unread = 0;

  constructor({ processorOptions: { channels, capacity, offline } }: { processorOptions: TapOptions }) {
    super();
    this.rings = Array.from(
      { length: channels },
      () => new Float32Array(Math.ceil(capacity / this.blockSize) * this.blockSize),
    );
    this.offlineLength = offline ? capacity : Number.POSITIVE_INFINITY;
  }

  protected handle(command: { type: 'pull' }): SampleBlock {
    return command.type === 'pull' ? this.drain() : this.refuse(command);
  }

  protected renderBlock(inputs: Float32Array[][]): void {
    const { rings, writeIndex } = this;
    const input = inputs[0];
    for (let index = 0; index < rings.length; index++) {
      if (index < input.length) rings[index].set(input[index], writeIndex);
      else rings[index].fill(0, writeIndex, writeIndex + this.blockSize);
    }
    this.writeIndex = (writeIndex + this.blockSize) % rings[0].length;
    this.unread = Math.min(this.unread + this.blockSize, rings[0].length);
    // An offline context has no deadline, and may answer no message once it has finished.
    if (this.blockStart[0] + this.blockSize >= this.offlineLength) {
      this.port.postMessage({ id: TAP_FINISHED, value: this.drain() } satisfies Reply);
    }
  }

  private drain(): SampleBlock {
    const { unread } = this;
    const start = this.blockStart[0] + this.blockSize - unread;
    const length = Math.min(unread, this.offlineLength - start);
    this.unread = 0;
    const channels = this.rings.map((ring) =>
      copyFromRing(ring, (this.writeIndex - unread + ring.length) % ring.length, length),
    );
    return { start, channels };
  }
}
