// Tells the columns of samples from those of times, row numbers and flags, and picks the ones to read.
import { InputError, quote } from '../../../base/errors.ts';
import { findColumn, noSuchColumn, splitColumns } from '../choose-columns.ts';
import { digitsOf, numberIn, OVER_RANGE, type Radix } from './cells.ts';
import { namesTime } from './headings.ts';
import type { Column, Layout } from './layout.ts';

const WIDEST = 52;
const NEVER_A_SIGNAL = /^(?:sample in (?:buffer|window)|delta|gap)$|(?<![a-z])trig(?:ger)?(?![a-z])[^/|:]*$/i;
const NAMES_A_COUNT = /^(?:sample|index|idx|n|nr|no|i|k|row|point|sequence|cycle|count|addr|clk|tick|#)/i;

/** A column, or some bits of one, that is to be read. */
export interface Choice extends Column {
  /** Its highest and lowest bit. */
  slice?: number[];
  /** The width that its name or its cells declare. */
  bits?: number;
}

export interface Roles {
  time?: Column;
  /** The likeliest first. */
  signals: Column[];
}

function valuesOf({ cells, radix }: Column): number[] {
  return cells.map((cell) => numberIn(cell, radix)).filter((value) => Math.abs(value) < OVER_RANGE);
}

export function stepsOf(values: number[]): number[] {
  return values.slice(1).map((value, k) => value - values[k]);
}

export function share<T>(items: T[], test: (item: T) => boolean): number {
  return items.filter(test).length / items.length;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function declaredBits({ name, cells }: Column): number | undefined {
  const range = /[[(<](\d+)(?::|\.\.| downto )(\d+)[\])>]$/.exec(name);
  return range ? Math.abs(Number(range[1]) - Number(range[2])) + 1 : digitsOf(cells[cells.length - 1]).bits;
}

/** 0 for a likely signal, 1 for a counter, 2 for a flag or a clock, and 3 for a constant. */
function unlikeliness(column: Column): number {
  const values = valuesOf(column);
  if (values.every((value) => value === values[0])) return 3;
  if (values.every((value) => value === 0 || value === 1) || values.some((value) => value > 2 ** WIDEST))
    return 2;
  const steps = stepsOf(values);
  const [up, down] = [1, -1].map((sign) => median(steps.filter((step) => step * sign > 0)) ?? 0);
  // The top bits of an accumulator step by either of two neighbouring amounts.
  const slack = up - down > 32 ? 1 : 0;
  const wraps =
    Math.abs(2 ** Math.round(Math.log2(up - down)) - up + down) <= slack && Math.abs(up + down) > slack;
  const isUsual = (step: number): boolean => [0, up, down].some((usual) => Math.abs(step - usual) <= slack);
  const counts = wraps && share(steps, isUsual) > 0.98;
  // So does a time that starts again with each sweep.
  const ramps = share(steps, (step) => Math.abs(step / up - 1) < 0.01) > 0.98;
  return counts || ramps || /(?:phase|addr|count|cnt|state)[^/|]*$/i.test(column.name) ? 1 : 0;
}

/** A file with no more columns than `surely` holds only samples, however they climb, unless it says otherwise. */
export function assignRoles({ columns, names }: Layout, surely = 0): Roles {
  const climbs = (column: Column): boolean => {
    const isIq = names.join().toLowerCase() === 'i,q';
    if (!namesTime(column.text) && (isIq || columns.length <= surely)) return false;
    const steps = stepsOf(valuesOf(column));
    // A clock that was set back, or a file of several sweeps, still climbs.
    const falls = namesTime(column.text) ? 0.05 : 0;
    return steps.some((step) => step > 0) && share(steps, (step) => step < 0) <= falls;
  };
  const candidates = columns.filter(({ name }) => !NEVER_A_SIGNAL.test(name));
  const axes = candidates.filter(
    (column) => (climbs(column) && unlikeliness(column) < 2) || /^(?:time|second)s?\b/i.test(column.text),
  );
  // A ramp with nothing beside it is the signal.
  if (axes.length > 0 && axes.length === candidates.length && !namesTime(axes.at(-1)?.text ?? '')) axes.pop();
  const signals = candidates.filter((column) => !axes.includes(column));
  const timed = axes.filter(({ radix }) => radix === 10);
  const unnamed = (column: Column): boolean =>
    column.index < signals[0]?.index &&
    column.cells.length > 1 &&
    !NAMES_A_COUNT.test(column.name) &&
    !declaredBits(column) &&
    median(stepsOf(valuesOf(column))) !== 1;
  const ranks = new Map(signals.map((column) => [column, unlikeliness(column)]));
  return {
    time: timed.find(({ text }) => namesTime(text)) ?? timed.find(unnamed),
    signals: signals.sort((a, b) => Number(ranks.get(a)) - Number(ranks.get(b))),
  };
}

/** A name such as "tdata[15:0]" may also take some bits of a wider bus, and "[15:0]" some of the `first` signal. */
function findChoice({ names, columns }: Layout, typed: string, first?: Column): Choice {
  const [, bus = '', high, low] = /^(.*)\[(\d+):(\d+)\]$/.exec(typed.trim()) ?? [];
  const whole = findColumn(names, typed);
  const index =
    whole < 0 && low !== undefined ? (bus ? findColumn(names, bus) : (first?.index ?? -1)) : whole;
  if (index < 0) noSuchColumn(names, typed);
  const column = columns.find((other) => other.index === index);
  if (!column) throw new InputError(`--column ${quote(typed)} holds no numbers`);
  if (whole >= 0) return column;
  const bits = Number(high) - Number(low) + 1;
  if (bits < 1 || bits > WIDEST)
    throw new InputError(`--column ${quote(typed)} must take 1 to ${WIDEST} bits, the highest first`);
  return {
    ...column,
    name: `${column.name.replace(/\[.*\]$/, '')}[${high}:${low}]`,
    slice: [Number(high), Number(low)],
    bits,
  };
}

/** The outputs in the vectors that `phasewheel export` writes, whose header gives their bits. */
function vectorOutputs({ notes }: Layout): string | undefined {
  const fields = notes.join('\n').matchAll(/, (?:i|q|sin|cos) (\[\d+:\d+\])/g);
  return (
    (/^\/\/ Phasewheel/.test(notes[0] ?? '') && Array.from(fields, ([, bits]) => bits).join()) || undefined
  );
}

/** Up to `count` columns: those that were asked for, and then the likeliest that follow. */
export function chooseColumns(
  layout: Layout,
  { signals }: Roles,
  {
    column = vectorOutputs(layout),
    radix,
    count,
  }: { column?: string | number; radix?: Radix; count: number },
): { choices: Choice[]; pair: boolean } {
  const asked =
    column === undefined
      ? []
      : splitColumns(layout.names, column).map((typed) => findChoice(layout, typed, signals[0]));
  const others = signals.filter(({ index }, rank) =>
    asked[0]
      ? index > asked[0].index
      : rank === 0 ||
        signals.length <= count ||
        unlikeliness(signals[rank]) <= Math.max(1, unlikeliness(signals[0])),
  );
  const chosen: Choice[] = [...asked, ...others].slice(0, Math.max(count, asked.length));
  if (chosen.length === 0) throw new InputError('it has a column of times or triggers, but none of samples');
  if (asked.length === 0) chosen.sort((a, b) => a.index - b.index);
  const choices = chosen.map((choice) => ({
    ...choice,
    bits: choice.bits ?? declaredBits(choice),
    radix: radix ?? choice.radix,
    doubtful: choice.doubtful && !radix,
  }));
  return { choices, pair: asked.length === 2 };
}
