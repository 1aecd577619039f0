// Static, and noise that an AGC brings up, can be as loud as a sender. But they are as loud beside the pitch too.

import { quantile } from '../../base/statistics.ts';
import type { Baseband } from '../baseband.ts';
import type { Detection } from './marks.ts';
import { lettersOf, type Mark } from './timing.ts';

/** Noise seldom has more contrast than the first, and a sender above the second seldom has less. */
const CONTRAST = { noise: 28, clearSender: 200 };
/** A faint sender's dashes still reach the first. A lone crash is heard where it is loudest, so fewer marks need more. */
const LEAST_CONTRAST = { many: 20, lone: 150 };
/** Both tests take a high quantile of the marks, since dashes show more contrast than dots. */
const QUANTILE = { any: 0.7, clear: 0.75 };

const contrastsOf = (tone: Baseband, marks: Mark[]): number[] =>
  marks.map(({ start, end }) => tone.contrast(start, end));

export function isStatic(tone: Baseband, { marks }: Detection): boolean {
  const least = Math.max(LEAST_CONTRAST.many, LEAST_CONTRAST.lone / marks.length);
  return quantile(contrastsOf(tone, marks), QUANTILE.any) < least;
}

/** Leaves out the letters that are all noise, if the sender is clear enough to tell. */
export function withoutStatic(tone: Baseband, detection: Detection): Detection {
  const letters = lettersOf(detection, -Infinity);
  const contrasts = letters.map((letter) => contrastsOf(tone, letter));
  if (!(quantile(contrasts.flat(), QUANTILE.clear) > CONTRAST.clearSender)) return detection;
  return { ...detection, marks: letters.filter((_, k) => Math.max(...contrasts[k]) > CONTRAST.noise).flat() };
}
