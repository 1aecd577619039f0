// Guesses, from rows of samples, how their cells are parted and their numbers written.
import { digitsOf, isUnknown, type Radix } from './cells.ts';
import { COMPLEX, LABELLED } from './scanner.ts';

/** A line is a row vector if it has this many cells and is alone, or has far more cells than the file has lines. */
const ROW_VECTOR = { fewest: 16, timesTheLines: 100, surely: 10_000 };
/** Fewer words on a line are columns, such as I and Q. */
const FEWEST_DUMP_WORDS = 4;
/** The share of cells that must agree on a radix, and that must have a letter to prove hex. Both allow for damaged cells. */
const [MOST_CELLS, LETTERED] = [0.9, 0.01];
/** Fewer ones and zeros than this could be a decimal number. */
const BINARY_DIGITS = { padded: 4, unpadded: 6 };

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
  const { fewest, timesTheLines, surely } = ROW_VECTOR;
  const wide = body.length === 1 || cells.length > Math.min(surely, timesTheLines * body.length);
  if (wide && cells.length >= fewest) return 'row';
  const alike =
    cells.length >= FEWEST_DUMP_WORDS &&
    cells.every((word) => word.length === cells[0].length && /^[\da-f_]+$/i.test(word));
  return bare && (/^@|:$/.test(cells[0]) || (alike && body.some((text) => /[a-f]/i.test(text))))
    ? 'dump'
    : undefined;
}

/** `doubtful` if the cells look like a dump, but have no letter to prove it. */
export function guessRadix(cells: string[], fileName: string): { radix: Radix; doubtful: boolean } {
  const known = cells.filter((cell) => !isUnknown(cell));
  const { radix: marked, digits: typical } = digitsOf(known[known.length >> 1] ?? '');
  if (marked) return { radix: marked, doubtful: false };
  const most = (test: (cell: string) => boolean): boolean =>
    known.filter(test).length >= MOST_CELLS * known.length;
  const hex = most((cell) => /^[\da-f_]+[,;]?$/i.test(cell));
  const fixed = hex && most((cell) => digitsOf(cell).digits.length === typical.length);
  const padded = fixed && known.some((cell) => /^0\w/.test(cell));
  const long = fixed && typical.length >= BINARY_DIGITS[padded ? 'padded' : 'unpadded'];
  if (long && most((cell) => /^(?:0b)?[01_]+$/.test(cell))) return { radix: 2, doubtful: false };
  const lettered = known.filter((cell) => /[a-df]|^e|e$/i.test(cell)).length > LETTERED * known.length;
  return hex && (lettered || /\.(?:hex|memh?)$/i.test(fileName))
    ? { radix: 16, doubtful: false }
    : { radix: 10, doubtful: padded };
}
