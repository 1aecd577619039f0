// Control words as queue events: [sample, FCW, PCW, ACW, reset], with NaN for a word left out. FCW and PCW
// travel as fractions of 2^N, which is exact and keeps queued words true if N changes before they are due.
import { EVENT_SIZE } from './event-queue.ts';
import type { ControlEvent } from './events.ts';
import { UNITY_ACW } from './words.ts';

const [FCW, PCW, ACW] = [1, 2, 3];

export function packWords(events: readonly ControlEvent[], accumulatorBits: number): Float64Array {
  const modulus = 2 ** accumulatorBits;
  const packed = new Float64Array(events.length * EVENT_SIZE);
  events.forEach(({ at, fcw = Number.NaN, pcw = Number.NaN, acw = Number.NaN, reset }, index) => {
    packed.set([at, fcw / modulus, pcw / modulus, acw, reset ? 1 : 0], index * EVENT_SIZE);
  });
  return packed;
}

export function areValidWords(events: Float64Array, offset: number): boolean {
  const outside = (slot: number, limit: number): boolean =>
    events[offset + slot] < 0 || events[offset + slot] > limit;
  return !(outside(FCW, 1) || outside(PCW, 1) || outside(ACW, UNITY_ACW));
}
