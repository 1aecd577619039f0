import { type Capture, type Origin, reusedArrays } from '../../core/capture.ts';
import { InputError, quote } from '../../core/errors.ts';
import type { Hertz } from '../../core/words.ts';
import type { ByteSource } from '../byte-source.ts';
import { type CodeOptions, readCodes, signedCode } from './codes.ts';
import { cellsOf, unitOf } from './headings.ts';
import { type Layout, readLayout } from './layout.ts';
import { assignRoles, type Choice, chooseColumns, stepsOf } from './roles.ts';
import { Rows } from './rows.ts';
import { findSampling } from './sampling.ts';
import { Scanner } from './scanner.ts';
import { Times } from './times.ts';

const RADIXES = { binary: 2, octal: 8, decimal: 10, hex: 16 } as const;
const EXCERPT_ROWS = 4096;

export interface TableOptions extends CodeOptions {
  /** The most columns that will be read. The default is 2. */
  channels?: number;
  /** The user's clock, at which uneven times are resampled. */
  clock?: Hertz;
}

/** A mark before exactly three digits in a column of otherwise whole numbers could group thousands. */
function refuseGrouping({ rows, separator }: Layout, { index }: Choice): void {
  const cells = rows.slice(0, 500).map(({ text }) => cellsOf(text, separator)[index] ?? '');
  const grouped = (cell: string): boolean => /^[-−]?[1-9]\d{0,2}[,.]\d{3}$/.test(cell);
  const whole = (cell: string): boolean => /^[-−]?\d{1,3}$/.test(cell);
  const first = cells.findIndex(grouped);
  if (first < 0 || !cells.some(whole) || !cells.every((cell) => grouped(cell) || whole(cell))) return;
  const cause =
    'is ambiguous: the mark could separate thousands or decimals. Save the numbers without grouping';
  throw new InputError(`line ${rows[first].number}: ${quote(cells[first])} ${cause}`);
}

/** How many rows each value lasts, if that is always a multiple of one number: a capture faster than its data. */
function rowsHeld(excerpt: Float64Array): number {
  const changes = Array.from(excerpt.keys()).filter((row) => row > 0 && excerpt[row] !== excerpt[row - 1]);
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return changes.length > 16 && new Set(excerpt).size > 8 ? stepsOf(changes).reduce(divisor) : 1;
}

/** Codes from just before their top bit first changes, which is where two's complement and offset binary part. */
function aroundSignChange(rows: Rows, column: number): Float64Array {
  const { least, most } = rows.extents[column];
  const half = 2 ** Math.floor(Math.log2(most));
  const startsHigh = rows.at(column, 0) >= half;
  let row = 0;
  while (least >= 0 && least < half && rows.at(column, row) >= half === startsHigh) row++;
  const from = Math.max(0, Math.min(row - EXCERPT_ROWS / 8, rows.length - EXCERPT_ROWS));
  return rows.copy(column, from, new Float64Array(Math.min(EXCERPT_ROWS, rows.length)));
}

function rowWarnings(rows: Rows, choices: Choice[]): string[] {
  const { before, after } = rows.skipped;
  return [
    before > 0 && `Rows at the start with no value in ${choices[0].name} were left out: ${before}.`,
    after > 0 && `Lines at the end that hold no sample were left out: ${after}.`,
    ...choices.flatMap(({ name, doubtful }, column) => {
      const { overRange } = rows.extents[column];
      return [
        overRange > 0 &&
          `The input went over range in ${overRange} cells of ${name}. They were read as its highest or lowest value, as if clipped.`,
        doubtful &&
          `The numbers in ${name} have leading zeros but no letters, and were read as decimal: if they are not, give --radix.`,
      ];
    }),
  ].filter((warning) => warning !== false);
}

/** What the numbers of the chosen columns mean, and how to turn each column's into samples. */
function readNumbers(
  rows: Rows,
  layout: Layout,
  choices: Choice[],
  options: TableOptions,
): {
  origin: Omit<Origin, 'names' | 'columns' | 'iq' | 'clockSource'>;
  fullScale: number;
  warnings: string[];
  convert(value: number, column: number): number;
} {
  const extents = rows.extents.slice(0, choices.length);
  const [least, most] = [
    Math.min(...extents.map((extent) => extent.least)),
    Math.max(...extents.map((extent) => extent.most)),
  ];
  if (extents.some((extent) => extent.least > extent.most))
    throw new InputError('every one of its samples is over range');
  const units = choices.map(({ text }) => unitOf(text, layout.notes));
  const unit = units[0].unit ?? /\d ?[muµk]?(V)$/.exec(choices[0].cells[0])?.[1];
  const givenAsCodes = options.bits !== undefined || options.coding !== undefined || choices[0].radix !== 10;
  if (!extents.every(({ whole }) => whole) || (unit && !givenAsCodes)) {
    const normal = layout.notes.some((line) => /on linear scale/.test(line));
    const fullScaleSource = normal ? 'as is usual for audio' : 'assumed: set it with --full-scale';
    const scaled = units[0].scale === 1 ? '' : `, in units of ${units[0].scale} ${unit}`;
    const origin = {
      values: 'decimals' as const,
      unit,
      numberFormat: `decimal${scaled}`,
      fullScaleSource,
      fullScaleKnown: normal,
    };
    return { origin, fullScale: 1, warnings: [], convert: (value, column) => value * units[column].scale };
  }
  if (most > Number.MAX_SAFE_INTEGER)
    throw new InputError(
      `${choices[0].name} is too wide for one sample: take some of its bits, as in --column "${choices[0].name.replace(/\[.*\]$/, '')}[15:0]"`,
    );
  const widest = extents.findIndex((extent) => extent.most === most);
  const { modulus, warnings, ...codes } = readCodes(
    choices[0],
    { least, most },
    aroundSignChange(rows, widest),
    options,
  );
  return {
    origin: { ...codes, values: 'codes' },
    fullScale: 2 ** (codes.bits - 1),
    warnings,
    convert: (code) => (modulus ? signedCode(code, modulus) : code),
  };
}

/** Columns of numbers under any preamble, as instruments, simulators and spreadsheets write them, in flat memory. */
export function openTable(source: ByteSource, options: TableOptions): Capture {
  const scanner = new Scanner(source);
  const radix = options.radix && RADIXES[options.radix];
  const layout = readLayout(scanner, source.name, radix);
  if (layout.notes.some((line) => /on alternate lines/i.test(line)))
    throw new InputError('its channels are on alternate lines: export them side by side');
  const roles = assignRoles(layout, options.expectedBits && options.channels);
  const { choices, pair } = chooseColumns(layout, roles, {
    column: options.column,
    radix,
    count: options.channels ?? 2,
  });
  for (const column of choices.concat(roles.time ?? [])) refuseGrouping(layout, column);
  const timed = roles.time && { column: roles.time, times: new Times() };
  const rows = new Rows(scanner, layout, timed ? [...choices, timed.column] : choices, (block, count) =>
    timed?.times.add(block[choices.length], count),
  );
  const { length, clock, clockSource, fill, warnings } = findSampling(rows, layout, timed, options.clock);
  const numbers = readNumbers(rows, layout, choices, options);
  const held = rowsHeld(fill(0, 0, new Float64Array(Math.min(length, EXCERPT_ROWS))));
  if (held > 1)
    warnings.push(
      `Each value lasts ${held} rows, so the file was captured faster than its data, and the steps count as spurs.`,
    );
  const arrays = reusedArrays();
  return {
    channels: choices.length,
    length,
    clock,
    fullScale: numbers.fullScale,
    warnings: [...rowWarnings(rows, choices), ...warnings, ...numbers.warnings],
    origin: {
      ...numbers.origin,
      names: choices.map(({ name }) => name),
      columns: roles.signals.toSorted((a, b) => a.index - b.index).map(({ name }) => name),
      iq: pair,
      clockSource,
    },
    read: (start, count, wanted) =>
      arrays(Math.min(wanted, choices.length), count).map((samples, column) => {
        fill(column, start, samples);
        for (let n = 0; n < count; n++) samples[n] = numbers.convert(samples[n], column);
        return samples;
      }),
  };
}
