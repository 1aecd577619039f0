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

/** Lone beeps could be anything. Noise and other signals fit no speed, and make no letters or no words. */
export function isDoubtful({ marks, letters, spaces, unknown, short, misfit }: Tally): boolean {
  // Under half of the letters of a text are short, give or take chance.
  const babble = letters >= 12 && short > Math.max(0.65, 0.5 + 1.25 / Math.sqrt(letters)) * letters;
  const wordless = letters > 20 * (spaces + 1) && misfit > 0.03 * letters;
  return (
    marks <= Math.max(2, 1.25 * letters) ||
    babble ||
    wordless ||
    misfit > 0.06 * letters ||
    unknown > 0.2 * letters
  );
}
