// A logic analyser writes a row for every clock, whether or not the data is new.
import { numberIn } from './cells.ts';
import { FEW_VALUES } from './codes.ts';
import type { Column, Layout } from './layout.ts';
import { EXCERPT_ROWS } from './numbers.ts';
import { NEARLY_ALL, share, stepsOf } from './roles.ts';
import type { Sampling } from './sampling.ts';

const VALID = /_?(?:t?valid|vld)(?:_o)?$/i;
const STROBE = /(?:valid|vld|strobe|(?<![a-z])(?:stb|ce|en|dv|rdy))[^/|]*$/i;
const LOGIC_ANALYSER = /^(?:sample in buffer|time unit)/i;
/** Enough to see a few dozen samples of audio on a fast clock. */
const ROWS_SEEN = 16 * EXCERPT_ROWS;
/** Up to this many changes of value may be chance. */
const FEW_CHANGES = 16;

function bareName({ name }: Column): string {
  return name.replace(/\[0(?::0)?\]$/, '');
}

function isFlag({ cells }: Column): boolean {
  return cells.some((cell) => numberIn(cell) === 1) && !cells.some((cell) => Math.abs(numberIn(cell)) > 1);
}

/** Whether the signal rests, or is blanked, while a flag is low. */
function follows({ cells }: Column, flag: Column): boolean {
  const idle = Array.from(cells.keys()).filter((row) => numberIn(flag.cells[row]) !== 1);
  const changes = cells.filter((cell, row) => cell !== cells[row - 1]).length;
  const rests = (row: number): boolean => cells[row] === cells[row - 1] || cells[row] === cells[idle[0]];
  return share(idle, rests) > NEARLY_ALL && changes <= 2 * (cells.length - idle.length) + FEW_CHANGES;
}

/** The flags that are all 1 in a row that holds a sample of `signal`: its valid, and any ready beside that. */
export function validColumns({ columns, names }: Layout, signal: Column): Column[] {
  // A simulator's list of changes has no row for each clock.
  if (names.includes('delta')) return [];
  const flags = columns.filter((column) => column.index !== signal.index && isFlag(column));
  const stem = (flag: Column): string => bareName(flag).replace(VALID, '');
  const [named] = flags
    .filter((flag) => VALID.test(bareName(flag)) && signal.name.startsWith(stem(flag)))
    .sort((a, b) => stem(b).length - stem(a).length);
  const valid = named ?? flags.find((flag) => STROBE.test(flag.name) && follows(signal, flag));
  if (!valid) return [];
  const ready = valid.name.replace(/valid(?!.*valid)/i, 'ready').toLowerCase();
  return [valid, ...flags.filter((flag) => flag !== valid && flag.name.toLowerCase() === ready)];
}

function changesIn(excerpt: Float64Array): number[] {
  return Array.from(excerpt.keys()).filter((row) => row > 0 && excerpt[row] !== excerpt[row - 1]);
}

/** How many rows each value lasts, if that is always a multiple of one number. */
function rowsHeld(excerpt: Float64Array): number {
  const changes = changesIn(excerpt);
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return changes.length > FEW_CHANGES && new Set(excerpt).size > FEW_VALUES
    ? stepsOf(changes).reduce(divisor)
    : 1;
}

function everyNth(sampling: Sampling, hold: number, first: number): Sampling {
  const one = new Float64Array(1);
  return {
    ...sampling,
    length: Math.ceil((sampling.length - first) / hold),
    clock: sampling.clock && sampling.clock / hold,
    rowsPerSample: (sampling.rowsPerSample ?? 1) * hold,
    fill: (column, start, target) => {
      for (let n = 0; n < target.length; n++)
        target[n] = sampling.fill(column, first + (start + n) * hold, one)[0];
      return target;
    },
  };
}

/** Takes one row of each sample. Outside a logic analyser the steps may be the signal's own, so the user must ask. */
export function onePerSample(
  sampling: Sampling,
  { names }: Layout,
  { hold, holdsTone }: { hold?: number; holdsTone?: boolean },
): Sampling {
  if (hold === 1) return sampling;
  const excerpt = sampling.fill(0, 0, new Float64Array(Math.min(sampling.length, ROWS_SEEN)));
  const held = hold ?? rowsHeld(excerpt);
  if (held === 1) return sampling;
  const taken = hold !== undefined || (holdsTone && LOGIC_ANALYSER.test(names[0]));
  const warning = taken
    ? `Each value lasts ${held} rows, so one row in ${held} was read. To count the steps as spurs, give --hold 1.`
    : `Each value lasts ${held} rows, and every row was read. If the file was captured faster than its data, give --hold ${held}.`;
  const warnings = hold ? sampling.warnings : [...sampling.warnings, warning];
  return { ...(taken ? everyNth(sampling, held, (changesIn(excerpt)[0] ?? 0) % held) : sampling), warnings };
}
