import type { Capture, ReadingOptions } from '../../core/capture.ts';
import { InputError, quote } from '../../core/errors.ts';
import { checkFileSize, decodeText } from '../../core/text.ts';
import type { ByteSource } from '../byte-source.ts';

export type TableOptions = ReadingOptions & { channels?: number };

const MAX_CSV_BYTES = 128 * 2 ** 20;
const LONGEST_LINE = 10_000;
/** Rows of numbers in a row that mark the end of a preamble. */
const DATA_RUN = 4;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const SECONDS_IN: Record<string, number> = { m: 1e-3, u: 1e-6, µ: 1e-6, μ: 1e-6, n: 1e-9 };

type Line = { text: string; number: number };

function cellsOf(text: string, separator: string): string[] {
  if (separator === ' ') return text.trim().split(/\s+/);
  const pattern = text.includes('"') ? new RegExp(`${separator}(?=(?:[^"]*"[^"]*")*[^"]*$)`) : separator;
  return text.split(pattern).map((cell) => cell.replaceAll('"', '').trim());
}

function numberIn(cell = ''): number {
  const plain = cell
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2')
    .replace('−', '-')
    .replace(',', '.');
  return NUMBER.test(plain) ? Number(plain) : Number.NaN;
}

function chooseSeparator(lines: Line[], sample: string): string {
  const marked = [';', '\t', '|'].find((separator) => sample.includes(separator));
  if (marked) return marked;
  if (/\d +[-+.\d]/.test(sample)) return ' ';
  // One column with decimal commas: what follows the comma is never signed, and may start with a zero.
  const oneColumn = lines.slice(1).every(({ text }) => /^\s*[-−]?\d+(?:,\d+(?:e[+-]?\d+)?)?\s*$/i.test(text));
  return oneColumn && lines.some(({ text }) => /,0\d|^-0,/.test(text)) ? ';' : ',';
}

/** The step of a column that climbs evenly, as times and row numbers do; undefined for any other. */
function evenStep(column: Float64Array): number | undefined {
  const step = (column[column.length - 1] - column[0]) / (column.length - 1);
  return step > 0 && column.every((value, n) => Math.abs(value - column[0] - n * step) <= 0.6 * step)
    ? step
    : undefined;
}

/** The sample interval as a scope states it: after "Sample Interval", or under "Increment". */
function statedInterval(preamble: string[][]): number | undefined {
  for (const [row, cells] of preamble.entries()) {
    const index = cells.findIndex((cell) => /^(?:sample interval|x?increment)$/i.test(cell));
    const interval = index < 0 ? 0 : numberIn(cells[index + 1]) || numberIn(preamble[row + 1]?.[index]);
    if (interval > 0) return interval;
  }
  return undefined;
}

/** A comma before exactly three digits in a column of otherwise whole numbers could group thousands. */
function refuseGrouping(rows: Line[], separator: string): void {
  const grouped = (cell: string): boolean => /^[-−]?[1-9]\d{0,2}[,.]\d{3}$/.test(cell);
  const sample = rows.slice(0, 500).map(({ text }) => cellsOf(text, separator).findLast(Boolean) ?? '');
  const index = sample.findIndex(grouped);
  if (index < 0 || !sample.every((cell) => grouped(cell) || /^[-−]?\d{1,3}$/.test(cell))) return;
  const cause =
    'is ambiguous: the mark could separate thousands or decimals. Save the numbers without grouping';
  throw new InputError(`line ${rows[index].number}: ${quote(sample[index])} ${cause}`);
}

/** Columns of numbers under any preamble, as scopes and spreadsheets save them. A time column gives the clock. */
export function openTable(source: ByteSource, _options: TableOptions): Capture {
  checkFileSize('a CSV file', source.size, MAX_CSV_BYTES);
  const lines = decodeText(source.read(0, source.size))
    .split(/\r\n?|\n/)
    .map((text, index) => ({ text, number: index + 1 }))
    .filter(({ text }) => /[^\s,;"]/.test(text) && !text.startsWith('#'));
  if (lines.length === 0) throw new InputError('the file is empty');
  const long = lines.find(({ text }) => text.length > LONGEST_LINE);
  if (long)
    throw new InputError(
      `line ${long.number} passes ${LONGEST_LINE} characters: a CSV file needs one sample to a line`,
    );

  const typical = lines[Math.floor(lines.length * 0.75)].text;
  const separator = chooseSeparator(lines, typical);
  const used = cellsOf(typical, separator).flatMap((cell, index) =>
    Number.isFinite(numberIn(cell)) ? index : [],
  );
  const valuesOf = ({ text }: Line): number[] => {
    const cells = cellsOf(text, separator);
    return used.map((index) => numberIn(cells[index]));
  };
  const isData = (line: Line): boolean => used.length > 0 && valuesOf(line).every(Number.isFinite);
  const first = lines.findIndex((_, index) => lines.slice(index, index + DATA_RUN).every(isData));
  if (first < 0) throw new InputError('it is neither a WAV file nor a CSV file with a column of numbers');
  const rows = lines.slice(first, lines.findLastIndex(isData) + 1);
  refuseGrouping(rows, separator);

  const numeric = used.map(() => new Float64Array(rows.length));
  rows.forEach((line, n) => {
    for (const [column, value] of valuesOf(line).entries()) {
      if (!Number.isFinite(value))
        throw new InputError(
          `line ${line.number} has no number in column ${used[column] + 1}: ${quote(line.text)}`,
        );
      numeric[column][n] = value;
    }
  });

  const preamble = lines.slice(Math.max(0, first - 50), first).map(({ text }) => cellsOf(text, separator));
  let interval = statedInterval(preamble);
  const columns = numeric.filter((column, index) => {
    const heading = preamble
      .slice(-2)
      .map((cells) => cells[used[index]] ?? '')
      .join(' ');
    const isTime = /^\s*(?:time|seconds?)\b/i.test(heading);
    const step = isTime || index < used.length - 1 ? evenStep(column) : undefined;
    if (step === undefined && isTime)
      throw new InputError('the times are not evenly spaced: rows may be missing, or the times rounded');
    if (step === undefined) return true;
    const prefix = /(?:^|[^a-z])([muµμn])s(?![a-z])/i.exec(heading)?.[1].toLowerCase();
    if (step !== 1 || prefix) interval = step * (prefix ? SECONDS_IN[prefix] : 1);
    return false;
  });
  if (columns.length === 0) throw new InputError('it has a column of times, but none of samples');

  // Integers are a converter's codes, whose full scale is the next power of two. Anything else is in volts.
  const peak = columns[0].reduce((top, value) => Math.max(top, Math.abs(value)), 1);
  const names = columns.map((column) => `column ${used[numeric.indexOf(column)] + 1}`);
  return {
    origin: {
      names,
      columns: names,
      iq: false,
      numberFormat: 'decimal',
      clockSource: 'from the file',
      fullScaleSource: 'assumed',
      fullScaleKnown: false,
      values: 'decimals',
    },
    channels: columns.length,
    length: rows.length,
    clock: interval && 1 / interval,
    fullScale: columns[0].every(Number.isInteger) ? 2 ** Math.ceil(Math.log2(peak)) : 1,
    warnings: [],
    read: (start, count, wanted) =>
      columns.slice(0, wanted).map((column) => column.subarray(start, start + count)),
  };
}
