// What the carrier has done and is scheduled to do, by the context's sample numbers.
import type { Keying } from '../../modulation/keying.ts';
import { context, currentSample } from './context.ts';

const KEPT_SECONDS = 30;

let log: Keying[] = [{ at: Number.NEGATIVE_INFINITY, frequency: 0, phase: 0, amplitude: 0 }];

/** The index of the entry in force at a sample. */
function indexAt(sample: number): number {
  let [low, high] = [0, log.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (log[middle].at <= sample) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Adds keyings, in order of time, in place of all that was to come after the first. */
export function logKeyings(keyings: Keying[]): void {
  log.length = indexAt(keyings[0].at) + 1;
  log.push(...keyings);
  const stale = indexAt(currentSample() - KEPT_SECONDS * context.sampleRate);
  if (stale > log.length / 2) log = log.slice(stale);
}

/** The entry in force at `from`, and those that follow up to `to`. */
export function keyingsBetween(from: number, to: number): Keying[] {
  return log.slice(indexAt(from), indexAt(to) + 1);
}

export function keyingAt(sample: number): Keying {
  return log[indexAt(sample)];
}
