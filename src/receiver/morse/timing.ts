// The lengths of a sender's marks and gaps → its speed, and where one kind of element ends and the next begins.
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

/** From one dot's length that is tried to the next: finer than a hand keeps its speed. */
const SPEED_STEP = 1.05;
/** In dots: how much longer than their due the marks are, and the gaps shorter. */
const WEIGHTS = [0, -0.25, 0.25];
/** No one length counts for more misfit than this, and a gap that ends a letter always for a little. */
const [WORST_MISFIT, LETTER_COST] = [0.3, 0.02];
/** The cost of leaving the likeliest speed or plain weighting. It is small, and shrinks as marks are heard. */
const PRIOR_WEIGHT = 0.02;
/** Each limit over the geometric mean of the two lengths that it tells apart. Above 1 favours the shorter. */
const BIAS = { dash: 1.04, letter: 1.08 };
/** In dots. A letter's gap is 3 and a word's 7, so the limit between them stays in this range. */
const WORD_LIMIT = { least: 4.4, middle: 5, most: 7 };
/** Times a letter's gap: the `spread` of such gaps, the range of a word's gap (7/3), and the `limit` between. */
const GAP_RATIO = { spread: 1.6, leastWord: 1.8, mostWord: 3, limit: 1.55 };
/** In dots: gaps that are not stretched, for a letter and for a word, and how near 7 those of one-letter words are. */
const PLAIN_GAP = { letter: 4, word: 9, nearSeven: 0.7 };

export const lengthOf = ({ start, end }: Mark): number => end - start;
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
  const lengths = marks.map(lengthOf);
  const gaps = gapsOf(marks);
  const [logLengths, logGaps] = [lengths, gaps].map((values) => values.map(Math.log));
  const misfitOf = (dot: number, weight: number): number => {
    const due = [1 + weight, 3 + weight, 1 - weight, 3 - weight];
    const [short, long, within, between] = due.map((dots) => Math.log(dots * dot));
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
    return -guess.misfit - prior / Math.sqrt(marks.length);
  }) ?? { dot: likeliest, weight: 0, misfit: WORST_MISFIT };

  // Each kind's own mean, within √3 of its due and drawn toward that where there are few of it.
  const usual = (values: number[], dots: number): number => {
    const due = dots * dot;
    return mean([due, ...values.filter((value) => Math.abs(Math.log(value / due)) < Math.log(3) / 2)]);
  };
  const [short, long] = [usual(lengths, 1 + weight), usual(lengths, 3 + weight)];
  const [within, between] = [usual(gaps, 1 - weight), usual(gaps, 3 - weight)];
  return {
    dot: (short + within) / 2,
    dashAbove: BIAS.dash * Math.sqrt(short * long),
    letterAbove: BIAS.letter * Math.sqrt(within * between),
    misfit,
  };
}

/**
 * The gap above which a word ends, from the gaps that end letters. Stretched (Farnsworth) spacing keeps their
 * ratio of 7 to 3. It is not `sure` while long gaps of only one kind were heard, which could be either.
 */
export function wordLimit(gaps: number[], dot: number): { wordAbove: number; sure: boolean } {
  const { spread, leastWord, mostWord, limit } = GAP_RATIO;
  const { least, middle, most } = WORD_LIMIT;
  // Most gaps end a letter, so the lower quartile is one of those.
  const low = quantile(gaps, 0.25);
  const letter = mean(gaps.filter((gap) => gap > low / spread && gap < spread * low)) || 0;
  if (letter <= middle * dot)
    return { wordAbove: clamp(spread * letter, least * dot, most * dot), sure: gaps.length > 0 };
  if (gaps.some((gap) => gap > leastWord * letter && gap < mostWord * letter))
    return { wordAbove: limit * letter, sure: true };
  const areWordGaps =
    Math.abs(letter / dot - 7) < PLAIN_GAP.nearSeven ||
    (letter < PLAIN_GAP.word * dot && gaps.some((gap) => gap < PLAIN_GAP.letter * dot));
  return { wordAbove: areWordGaps ? middle * dot : limit * letter, sure: false };
}
