import type { Arena, Span } from './arena.ts';
import { STRETCH } from './portable/bus.ts';

/** The entries that are copied in one go: 256 kB, which takes a few hundredths of a block's time. */
const SLICE = 2 ** 16;

/**
 * Brings a table into the kernel's memory a slice at a time, so that a large one does not hold up the audio thread.
 * Until it is all there, or if there is no room, the kernel reads it where it lies: more slowly, with the same samples.
 */
export class TableCopy {
  /** Its first byte in the kernel's memory, or 0 if it is not there. */
  start = 0;
  private readonly span: Span | undefined;
  private readonly slices: Int32Array[] = [];
  private copied = 0;
  private samplesToWait = 0;

  constructor(
    private readonly arena: Arena,
    readonly entries: Int32Array,
  ) {
    this.span = arena.allocate(entries.byteLength);
    for (let k = 0; this.span && k < entries.length; k += SLICE)
      this.slices.push(entries.subarray(k, k + SLICE));
    this.copyNext(0);
  }

  /** Copies a slice for each stretch of samples that has passed. Returns true when that was the last. */
  copyNext(samples: number): boolean {
    const { span, slices } = this;
    if (!span || this.start > 0) return false;
    this.samplesToWait -= samples;
    if (this.samplesToWait > 0) return false;
    this.samplesToWait += STRETCH;
    this.arena.words.set(slices[this.copied], (span.start >> 2) + SLICE * this.copied++);
    if (this.copied === slices.length) this.start = span.start;
    return this.start > 0;
  }

  dispose(): void {
    if (this.span) this.arena.free(this.span);
  }
}
