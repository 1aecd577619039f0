// Guesses, from rows of samples, how their cells are parted and their numbers written.
import { digitsOf, isUnknown, type Radix } from './cells.ts';
import { COMPLEX, LABELLED } from './scanner.ts';

const FEWEST_IN_A_ROW = 16;

export function chooseSeparator(rows: string[], typical: string): string {
  const bare = typical.replace(/"[^"]*"|\/\/.*/g, '0').trim();
  if (/^\(?[+-]?[\d.]+(?:e[+-]?\d+)?[+-][\d.]+(?:e[+-]?\d+)?[ij]\)?$/i.test(bare)) return COMPLEX;
  if (/[\w\]] *= *[-+.\w]/.test(bare)) return LABELLED;
  const hasClockTime = /\d:\d/.test(bare);
  const marked = [';', '\t', '|'].find((separator) => bare.includes(separator));
  if (marked) return marked === '\t' && /\t\t|\w +[-+\d]/.test(bare) && !hasClockTime ? ' ' : marked;
  const commas = /, |,.*\.|\..*,/.test(bare);
  if (/[\w.] +[-+.\w]/.test(bare) && !commas && !hasClockTime && !/\d [a-zµ]?[sV]\b/.test(bare)) return ' ';
  // One column with decimal commas: what follows the comma is never signed, and may start with a zero.
  const oneColumn = rows.every((text) => /^\s*[-−]?\d+(?:,\d+(?:e[+-]?\d+)?)?\s*$/i.test(text));
  const decimalComma = (text: string): boolean =>
    /^\s*[-−]0,|,\d+e/i.test(text) || /^\s*[-−]?(?:0|[1-9]\d*),0\d/.test(text);
  return oneColumn && rows.some(decimalComma) ? ';' : ',';
}

/** Whether the cells of a line follow each other in time: a row vector, or a `$readmemh` file of several words a line. */
export function runsAlongLines(body: string[], cells: string[], bare: boolean): 'row' | 'dump' | undefined {
  if (
    cells.length >= FEWEST_IN_A_ROW &&
    (body.length === 1 || cells.length > Math.min(10_000, 100 * body.length))
  )
    return 'row';
  const alike =
    cells.length >= 4 && cells.every((word) => word.length === cells[0].length && /^[\da-f_]+$/i.test(word));
  return bare && (/^@|:$/.test(cells[0]) || (alike && body.some((text) => /[a-f]/i.test(text))))
    ? 'dump'
    : undefined;
}

/** `doubtful` if the cells look like a dump, but have no letter to prove it. */
export function guessRadix(cells: string[], fileName: string): { radix: Radix; doubtful: boolean } {
  const known = cells.filter((cell) => !isUnknown(cell));
  const { radix: marked, digits: typical } = digitsOf(known[known.length >> 1] ?? '');
  if (marked) return { radix: marked, doubtful: false };
  const most = (test: (cell: string) => boolean): boolean => known.filter(test).length >= 0.9 * known.length;
  const hex = most((cell) => /^[\da-f_]+[,;]?$/i.test(cell));
  const fixed = hex && most((cell) => digitsOf(cell).digits.length === typical.length);
  const padded = fixed && known.some((cell) => /^0\w/.test(cell));
  const binary = fixed && typical.length >= (padded ? 4 : 6) && most((cell) => /^(?:0b)?[01_]+$/.test(cell));
  if (binary) return { radix: 2, doubtful: false };
  const lettered = known.filter((cell) => /[a-df]|^e|e$/i.test(cell)).length > known.length / 100;
  return hex && (lettered || /\.(?:hex|memh?)$/i.test(fileName))
    ? { radix: 16, doubtful: false }
    : { radix: 10, doubtful: padded };
}
