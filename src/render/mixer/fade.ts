import { ACW_FIELD } from '../../core/words.ts';

const LENGTH = { min: 0, max: 2 ** 24, integer: true };
export const FADE_RANGES = { from: ACW_FIELD, to: ACW_FIELD, elapsed: LENGTH, length: LENGTH };
export type FadeSnapshot = Record<keyof typeof FADE_RANGES, number>;

/** An ACW on its way to another, along a curve with no corner at either end. */
export class Fade {
  from = 0;
  to = 0;
  elapsed = 0;
  length = 0;

  get moving(): boolean {
    return this.elapsed < this.length;
  }

  get acw(): number {
    if (!this.moving) return this.to;
    const share = this.elapsed / this.length;
    return Math.round(this.from + (this.to - this.from) * share * share * (3 - 2 * share)) | 0;
  }

  /** With a `length` of 0 it jumps. */
  begin(to: number, length: number): void {
    if (to === this.to && length > 0) return;
    this.from = this.acw;
    this.to = to;
    this.elapsed = 0;
    this.length = length;
  }

  snapshot(): FadeSnapshot {
    const { from, to, elapsed, length } = this;
    return { from, to, elapsed, length };
  }
}
