import { InputError, quote } from '../../../base/errors.ts';
import { bitsIn, numberAt, OVER_RANGE } from './cells.ts';
import { NEW_TRACE } from './headings.ts';
import type { Column, Layout } from './layout.ts';
import type { ChosenColumn } from './roles.ts';
import { holdsNoSample } from './sample-lines.ts';
import type { Scanner } from './scanner.ts';
import type { Times } from './times.ts';
import { ValidRows } from './valid-rows.ts';

const BLOCK_ROWS = 8192;
/** About 32 MB. A longer file is parsed again as it is read. */
const MOST_VALUES_KEPT = 2 ** 22;
const [SAMPLE, IDLE] = [-1, -2];

export interface Extent {
  least: number;
  most: number;
  whole: boolean;
  overRange: number;
}

/** Some columns of a text file. One pass checks every row and notes where each block of rows begins. */
export class Rows {
  length = 0;
  readonly extents: Extent[];
  /** Lines without a value before the first row, and after the last. */
  readonly skipped = { before: 0, after: 0 };
  /** The line at which reading stopped, because another trace begins. */
  nextTrace?: number;
  readonly valid: ValidRows;
  private readonly cellCount: number;
  private readonly offsets: number[] = [];
  private readonly kept = new Map<number, Float64Array[]>();

  /** `times` watches the last of the columns, if that holds them. */
  constructor(
    private readonly scanner: Scanner,
    private readonly layout: Layout,
    private readonly columns: ChosenColumn[],
    flags: Column[],
    times?: Times,
  ) {
    this.cellCount = Math.max(...[...columns, ...flags].map(({ index }) => index)) + 1;
    this.valid = new ValidRows(flags);
    this.extents = columns.map(() => ({ least: Infinity, most: -Infinity, whole: true, overRange: 0 }));
    this.survey(times);
    for (const block of this.kept.values()) this.clipOverRange(block);
  }

  /** The columns of rows from `index × BLOCK_ROWS` on. */
  block(index: number): Float64Array[] {
    const kept = this.kept.get(index);
    if (kept) return kept;
    const block = this.makeRoom(index);
    this.scanner.seek(this.offsets[index], 0);
    for (let row = 0; row < BLOCK_ROWS && this.scanner.next(); ) if (this.parse(block, row) === SAMPLE) row++;
    this.clipOverRange(block);
    return block;
  }

  copy(column: number, start: number, target: Float64Array): Float64Array {
    for (let done = 0; done < target.length; ) {
      const from = (start + done) % BLOCK_ROWS;
      const part = this.block(Math.floor((start + done) / BLOCK_ROWS))[column].subarray(
        from,
        from + target.length - done,
      );
      target.set(part, done);
      done += part.length;
    }
    return target;
  }

  at(column: number, row: number): number {
    return this.block(Math.floor(row / BLOCK_ROWS))[column][row % BLOCK_ROWS];
  }

  private survey(times?: Times): void {
    const { scanner, layout, skipped } = this;
    // SPICE repeats its headings on every page.
    const headings = new Set(layout.notes.map((line) => line.trim()));
    let block = this.makeRoom(0);
    let fault: string | undefined;
    const finish = (rows: number): void => {
      for (const [column, values] of block.entries()) widen(this.extents[column], values, rows);
      times?.add(block[block.length - 1], rows);
    };
    scanner.seek(layout.rows[0].offset, layout.rows[0].number);
    while (scanner.next()) {
      if (scanner.tooLong || (layout.oneRow && scanner.line > layout.rows[0].number))
        throw new InputError(
          `line ${scanner.line} is too long, or a second row of samples: write one sample to a line`,
        );
      const row = this.length % BLOCK_ROWS;
      const bad = this.parse(block, row);
      if (bad !== SAMPLE) {
        const text = scanner.text();
        if (NEW_TRACE.test(text)) {
          this.nextTrace = scanner.line;
          break;
        }
        if (holdsNoSample(text) || headings.has(text.trim())) continue;
        if (bad === IDLE) {
          this.valid.idle++;
          continue;
        }
        skipped[this.length === 0 ? 'before' : 'after']++;
        fault ??= this.describeFault(this.columns[bad], text);
        continue;
      }
      if (skipped.after > 0) throw new InputError(fault);
      fault = undefined;
      this.valid.noteSample();
      if (row === 0) this.offsets.push(scanner.offset);
      if (++this.length % BLOCK_ROWS > 0) continue;
      finish(BLOCK_ROWS);
      block = this.makeRoom(this.offsets.length);
    }
    if (this.length === 0) throw new InputError(fault ?? 'it holds no samples');
    finish(this.length % BLOCK_ROWS);
  }

  private describeFault({ index, radix }: ChosenColumn, text: string): string {
    const hint =
      radix !== 16 && /(?:^|[\s,;])\d*[a-f][\da-f]*(?:$|[\s,;])/i.test(text)
        ? '. If it is hex, give --radix hex'
        : '';
    return `line ${this.scanner.line} has no number in column ${index + 1}: ${quote(text)}${hint}`;
  }

  /** Reads the scanner's line into a row. Returns SAMPLE, IDLE or the first column that has no number. */
  private parse(block: Float64Array[], row: number): number {
    const { scanner, columns } = this;
    scanner.split(this.layout.separator, this.cellCount);
    if (this.valid.isIdle(scanner)) return IDLE;
    for (let column = 0; column < columns.length; column++) {
      const { index, radix, slice } = columns[column];
      const value = slice
        ? bitsIn(scanner.text(scanner.starts[index], scanner.ends[index]), radix, slice)
        : numberAt(scanner, index, radix);
      if (Number.isNaN(value)) return column;
      block[column][row] = value;
    }
    // A comment may have numbers in the right places.
    return scanner.mayBeComment && holdsNoSample(scanner.text()) ? 0 : SAMPLE;
  }

  /** Takes over the arrays of the oldest block once too many are kept. */
  private makeRoom(index: number): Float64Array[] {
    const full = this.kept.size * this.columns.length * BLOCK_ROWS >= MOST_VALUES_KEPT;
    const [[oldest, reused] = []] = full ? this.kept : [];
    if (oldest !== undefined) this.kept.delete(oldest);
    const block = reused ?? this.columns.map(() => new Float64Array(BLOCK_ROWS));
    this.kept.set(index, block);
    return block;
  }

  /** Puts the column's extremes in place of cells that were over range, as a converter would. */
  private clipOverRange(block: Float64Array[]): void {
    for (const [column, { least, most, overRange }] of this.extents.entries()) {
      const values = block[column];
      for (let row = 0; overRange > 0 && row < BLOCK_ROWS; row++) {
        if (Math.abs(values[row]) < OVER_RANGE) continue;
        const low = values[row] === OVER_RANGE ? values[row - 1] < (least + most) / 2 : values[row] < 0;
        values[row] = low ? least : most;
      }
    }
  }
}

function widen(extent: Extent, values: Float64Array, rows: number): void {
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    if (Math.abs(value) >= OVER_RANGE) {
      extent.overRange++;
      continue;
    }
    if (value < extent.least) extent.least = value;
    if (value > extent.most) extent.most = value;
    extent.whole &&= Number.isInteger(value);
  }
}
