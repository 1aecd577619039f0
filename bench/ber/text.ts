/** The codes from the space to the tilde. */
const PRINTABLE = { first: 32, count: 95 };

/** Printable ASCII, which every contender can carry. */
export function randomText(length: number, random: () => number): string {
  return String.fromCharCode(...Array.from({ length }, () => PRINTABLE.first + (random() % PRINTABLE.count)));
}
