// The lengths of a fist's marks and gaps → its speed, and where one kind of element ends and the next begins.
import { bestOf, clamp, mean, quantile } from '../../base/statistics.ts';

/** Key down, from one sample to another. */
export interface Mark {
  start: number;
  end: number;
  level: number;
}

/** In samples. */
export interface Timing {
  dot: number;
  /** Longer marks are dashes, and longer gaps end a letter. */
  dashAbove: number;
  letterAbove: number;
  /** The mean square of each length's error, in nepers: 0 for a machine, and about 0.03 for an uneven hand. */
  misfit: number;
}

/** The lengths that a dot may have, in samples. */
export interface Speeds {
  shortest: number;
  longest: number;
  /** It decides between readings that fit alike, such as S and a faster TTT. */
  likeliest: number;
}

const SPEED_STEP = 1.05;
/** In dots: how much longer than their due the marks are, and the gaps shorter. */
const WEIGHTS = [0, -0.25, 0.25];
/** No one length counts for more misfit than this, and a gap that ends a letter always for a little. */
const [WORST_MISFIT, LETTER_COST, PRIOR_WEIGHT] = [0.3, 0.02, 0.01];

export const gapsOf = (marks: Mark[]): number[] => marks.slice(1).map(({ start }, k) => start - marks[k].end);

/** The marks after sample `end`, letter by letter. The last may not be complete. */
export function lettersOf({ marks, letterAbove }: Timing & { marks: Mark[] }, end: number): Mark[][] {
  const letters: Mark[][] = [];
  for (const [k, mark] of marks.entries()) {
    if (mark.start < end) continue;
    if (letters.length === 0 || mark.start - marks[k - 1].end > letterAbove) letters.push([]);
    letters[letters.length - 1].push(mark);
  }
  return letters;
}

export function fitTiming(marks: Mark[], { shortest, longest, likeliest }: Speeds): Timing {
  const lengths = marks.map(({ start, end }) => end - start);
  const gaps = gapsOf(marks);
  const [logLengths, logGaps] = [lengths, gaps].map((values) => values.map(Math.log));
  const misfitOf = (dot: number, weight: number): number => {
    const [short, long, within, between] = [1 + weight, 3 + weight, 1 - weight, 3 - weight].map((dots) =>
      Math.log(dots * dot),
    );
    let total = 0;
    for (const length of logLengths)
      total += Math.min(WORST_MISFIT, (length - short) ** 2, (length - long) ** 2);
    for (const gap of logGaps)
      total += Math.min(WORST_MISFIT, (gap - within) ** 2, Math.min(0, gap - between) ** 2 + LETTER_COST);
    return total / (lengths.length + gaps.length);
  };
  const guesses: { dot: number; weight: number; misfit: number }[] = [];
  const first = Math.ceil(Math.log(shortest / likeliest) / Math.log(SPEED_STEP));
  for (let dot = likeliest * SPEED_STEP ** first; dot <= longest; dot *= SPEED_STEP)
    for (const weight of WEIGHTS) guesses.push({ dot, weight, misfit: misfitOf(dot, weight) });
  const { dot, weight, misfit } = bestOf(guesses, (guess) => {
    const distance = Math.abs(Math.log(guess.dot / likeliest));
    const prior = PRIOR_WEIGHT * (distance + (distance > 1e-6 ? 1 : 0) + 2 * Math.abs(guess.weight));
    return -guess.misfit - (2 * prior) / Math.sqrt(marks.length);
  }) ?? { dot: likeliest, weight: 0, misfit: WORST_MISFIT };

  // Each kind's own mean, drawn toward its due where there are few of it.
  const usual = (values: number[], dots: number): number =>
    mean([
      dots * dot,
      ...values.filter((value) => Math.abs(Math.log(value / (dots * dot))) < Math.log(3) / 2),
    ]);
  const [short, long] = [usual(lengths, 1 + weight), usual(lengths, 3 + weight)];
  const [within, between] = [usual(gaps, 1 - weight), usual(gaps, 3 - weight)];
  return {
    dot: (short + within) / 2,
    dashAbove: 1.04 * Math.sqrt(short * long),
    letterAbove: 1.08 * Math.sqrt(within * between),
    misfit,
  };
}

/**
 * The gap above which a word ends, from the gaps that end letters. Stretched (Farnsworth) spacing keeps their
 * ratio of 7 to 3. It is not `sure` while long gaps of only one kind were heard, which could be either.
 */
export function wordLimit(gaps: number[], dot: number): { wordAbove: number; sure: boolean } {
  const low = quantile(gaps, 0.25);
  const letter = mean(gaps.filter((gap) => gap > low / 1.6 && gap < 1.6 * low));
  if (!(letter > 5 * dot))
    return { wordAbove: clamp(1.6 * (letter || 0), 4.4 * dot, 7 * dot), sure: gaps.length > 0 };
  const stretched = gaps.some((gap) => gap > 1.8 * letter && gap < 3 * letter);
  const short = gaps.some((gap) => gap < 4 * dot);
  const oneLetterWords = Math.abs(letter / dot - 7) < 0.7 && !stretched;
  return {
    wordAbove: oneLetterWords || (short && letter < 9 * dot && !stretched) ? 5 * dot : 1.55 * letter,
    sure: stretched,
  };
}
