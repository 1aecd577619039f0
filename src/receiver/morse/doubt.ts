/** Sums over the letters of a message. */
export interface Tally {
  marks: number;
  letters: number;
  spaces: number;
  /** Patterns that are no letter, and letters of one or two marks. */
  unknown: number;
  short: number;
  misfit: number;
}

/** For each letter: the fewest marks, and the most misfit and unknown patterns, that a real text has. */
const LIMITS = { marks: 1.25, misfit: 0.06, unknown: 0.2 };
/** Under half of a text's letters are short, give or take `chance` / √letters. Fewer `letters` tell nothing. */
const SHORT = { letters: 12, share: 0.65, chance: 1.25 };
/** Words longer than this are trusted only if they are evenly sent. */
const LONG_WORDS = { letters: 20, misfit: 0.03 };

/** Lone beeps could be anything. Noise and other signals fit no speed, and make no letters or no words. */
export function isDoubtful({ marks, letters, spaces, unknown, short, misfit }: Tally): boolean {
  const mostShort = Math.max(SHORT.share, 0.5 + SHORT.chance / Math.sqrt(letters)) * letters;
  return (
    marks <= Math.max(2, LIMITS.marks * letters) ||
    (letters >= SHORT.letters && short > mostShort) ||
    (letters > LONG_WORDS.letters * (spaces + 1) && misfit > LONG_WORDS.misfit * letters) ||
    misfit > LIMITS.misfit * letters ||
    unknown > LIMITS.unknown * letters
  );
}
