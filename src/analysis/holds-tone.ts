// Tells an idle input from one with a tone, to choose between the channels of a file.

import { type Signal, sliceOf } from '../base/signal.ts';
import type { Capture } from '../formats/captures/capture.ts';
import { survey } from './steadiness/survey.ts';

const [FEWEST_SAMPLES, GLIMPSE] = [64, 8192];
/** The strongest line's share of the power. A counter's sawtooth has 0.61, and a sine with a dropout far more than noise. */
const [MOST_IN_NOISE, LEAST_IN_A_TONE] = [0.2, 0.7];

function firstChannel(capture: Capture): Signal {
  return { length: capture.length, read: (start, count) => capture.read(start, count, 1) };
}

export function holdsOnlyNoise(capture: Capture): boolean {
  const signal = firstChannel(capture);
  const glimpse = sliceOf(signal, 0, Math.min(signal.length, GLIMPSE));
  return (
    signal.length >= FEWEST_SAMPLES && [glimpse, signal].every((part) => survey(part).share < MOST_IN_NOISE)
  );
}

/** A clock or a flag, which has only two values, does not count. */
export function holdsTone(capture: Capture): boolean {
  if (capture.length < FEWEST_SAMPLES) return false;
  const { extremes, share } = survey(firstChannel(capture));
  return share > LEAST_IN_A_TONE && extremes[0].second > -extremes[1].top;
}
