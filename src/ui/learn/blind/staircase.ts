/** One round: three sounds with this B, and whether the odd one was found. */
export interface Round {
  bits: number;
  right: boolean;
}

export const ROUNDS = 24;
export const SOUNDS = 3;
/** Below 6, no tone keeps its spurs both within hearing and off its harmonics. */
export const BITS = { easiest: 6, hardest: 16 };

const CHANCE = 1 / SOUNDS;
/** How often a listener who hears the difference still presses the wrong button. */
const SLIPS = 0.03;
/** How gradually hearing gives way to guessing, in bits. */
const SPREAD = 0.55;
/** Answers must be this much likelier from hearing than from guessing. At most 1 guesser in so many gets there. */
const LEAST_EVIDENCE = 30;

/** One bit harder for each right answer until the first miss, and then for each two in a row. One easier for a miss. */
export function nextBits(rounds: Round[]): number {
  let [bits, streak, needed] = [BITS.easiest, 0, 1];
  for (const { right } of rounds) {
    if (!right) [bits, streak, needed] = [Math.max(BITS.easiest, bits - 1), 0, 2];
    else if (++streak === needed) [bits, streak] = [Math.min(BITS.hardest, bits + 1), 0];
  }
  return bits;
}

/** The B at which two answers in three are right, with the range that holds it nine times in ten. */
export interface Threshold {
  bits: number;
  low: number;
  high: number;
}

/** How much likelier the answers are from a listener with this threshold than from a guesser. */
function evidence(rounds: Round[], threshold: number): number {
  return rounds.reduce((ratio, { bits, right }) => {
    const heard = CHANCE + (1 - CHANCE - SLIPS) / (1 + Math.exp((bits - threshold) / SPREAD));
    return ratio * (right ? heard / CHANCE : (1 - heard) / (1 - CHANCE));
  }, 1);
}

/** Weighs every threshold, in tenths of a bit, against all the answers. Undefined if guessing explains them. */
export function thresholdOf(rounds: Round[]): Threshold | undefined {
  const [from, to] = [BITS.easiest - 1, BITS.hardest + 2];
  const candidates = Array.from({ length: 10 * (to - from) + 1 }, (_, k) => from + k / 10);
  let total = 0;
  const totals = candidates.map((threshold) => (total += evidence(rounds, threshold)));
  if (total / candidates.length < LEAST_EVIDENCE) return undefined;
  const [low, bits, high] = [0.05, 0.5, 0.95].map(
    (share) => candidates[totals.findIndex((sum) => sum >= share * total)],
  );
  return { bits, low, high };
}
