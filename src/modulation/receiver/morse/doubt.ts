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

/** A lone beep could be anything. Noise and other signals fit no speed, and make no letters or no words. */
export function isDoubtful({ marks, letters, spaces, unknown, short, misfit }: Tally): boolean {
  const babble = letters >= 12 && short > 0.85 * letters;
  const wordless = letters > 20 * (spaces + 1) && misfit > 0.03 * letters;
  return marks <= 1 || babble || wordless || misfit > 0.06 * letters || unknown > 0.2 * letters;
}
