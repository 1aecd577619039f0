import { InputError, quote } from '../base/errors.ts';
import { checkField, choiceField, resolveFields, switchField } from '../base/fields.ts';
import { type NcoSettings, resolveSettings } from '../core/settings.ts';
import type { Table } from '../core/table.ts';
import { buildTable } from '../core/waveform-table.ts';
import { hexDigits } from '../core/words.ts';

/** A table of 2^20 entries is written in pieces, so that its text is never held whole. */
const ENTRIES_A_CHUNK = 4096;
export const DEFAULT_C_NAME = 'phasewheel_table';

export const TABLE_FORMAT_FIELD = choiceField({
  label: 'Format',
  help: '$readmemh, Xilinx, Intel or C',
  choices: ['hex', 'coe', 'mif', 'h'],
  default: 'hex',
});

/** The kind of file that `exportTable` gives. */
export type TableFormat = typeof TABLE_FORMAT_FIELD.default;

export const OMIT_LAST_FIELD = switchField({
  label: 'Omit last entry',
  help: "leave out a quarter table's last entry, so that its depth is a power of two",
  default: false,
});

interface Rom {
  /** One line on what it holds. */
  title: string;
  depth: number;
  width: number;
  name: string;
  /** The entry that was left out, if one was. */
  last?: number;
}

interface Layout {
  head(rom: Rom): string;
  entry(value: number, address: number, rom: Rom): string;
  tail: string;
}

const LAYOUTS: Record<TableFormat, Layout> = {
  // Bare, since not every tool that reads this takes comments.
  hex: { head: () => '', entry: (value, _, { width }) => `${hexDigits(value, width)}\n`, tail: '' },
  coe: {
    head: ({ title }) => `; ${title}\nmemory_initialization_radix=16;\nmemory_initialization_vector=\n`,
    entry: (value, address, { width, depth }) =>
      `${hexDigits(value, width)}${address === depth - 1 ? ';' : ','}\n`,
    tail: '',
  },
  mif: {
    head: ({ title, width, depth }) =>
      `-- ${title}\nWIDTH=${width};\nDEPTH=${depth};\nADDRESS_RADIX=HEX;\nDATA_RADIX=HEX;\nCONTENT BEGIN\n`,
    entry: (value, address, { width, depth }) =>
      `  ${hexDigits(address, Math.log2(depth))} : ${hexDigits(value, width)};\n`,
    tail: 'END;\n',
  },
  h: {
    head: ({ title, width, depth, name, last }) => {
      const macro = name.toUpperCase();
      const type = `int${width <= 8 ? 8 : width <= 16 ? 16 : 32}_t`;
      const guard = `#ifndef ${macro}_H\n#define ${macro}_H\n\n#include <stdint.h>`;
      const sizes = `#define ${macro}_LENGTH ${depth}\n${last === undefined ? '' : `#define ${macro}_LAST (${last})\n`}`;
      return `/* ${title} */\n${guard}\n\n${sizes}\nstatic const ${type} ${name}[${macro}_LENGTH] = {`;
    },
    entry: (value, address) => `${address % 8 === 0 ? '\n ' : ''} ${value},`,
    tail: '\n};\n\n#endif\n',
  },
};

/** The table that was built from these settings, as chunks of a file. */
export function encodeTable(
  nco: NcoSettings,
  { entries: stored, bands }: Table,
  format: TableFormat,
  name = DEFAULT_C_NAME,
  omitLast = false,
): Iterable<string> {
  const { head, entry, tail } = LAYOUTS[checkField('format', TABLE_FORMAT_FIELD, format)];
  if (typeof name !== 'string' || !/^[A-Za-z_]\w{0,62}$/.test(name)) {
    throw new InputError(`name must be a C identifier of up to 63 characters, not ${quote(name)}`);
  }

  const { phaseBits, amplitudeBits: width, storage, waveform } = nco;
  if (omitLast && (storage === 'full' || bands > 1)) {
    const why =
      bands > 1
        ? 'a band-limited one has a last entry in each band'
        : 'a full one is a power of two deep already';
    throw new InputError(`only a single table with storage "quarter" can omit its last entry: ${why}`);
  }
  const [entries, last] = omitLast ? [stored.subarray(0, -1), stored.at(-1)] : [stored];
  const ends = omitLast ? `without its last entry of ${last}` : 'with both ends';
  const shape = `${storage === 'full' ? 'one cycle' : `the first quarter, ${ends},`} of a ${typeof waveform === 'string' ? waveform : 'custom wave'}`;
  const title = `Phasewheel: ${shape}, B = ${phaseBits}, L = ${width}, signed${bands > 1 ? `, in ${bands} bands end to end` : ''}`;
  const rom = { title, depth: entries.length, width, name, last };
  function* chunks(): Generator<string> {
    yield head(rom);
    for (let start = 0; start < entries.length; start += ENTRIES_A_CHUNK) {
      yield Array.from(entries.subarray(start, start + ENTRIES_A_CHUNK), (value, k) =>
        entry(value, start + k, rom),
      ).join('');
    }
    yield tail;
  }
  return chunks();
}

/**
 * The lookup table of an oscillator with these settings, as the text of a file for an FPGA tool or a C program.
 *
 * @param nco The settings, as in a job. Those left out take their defaults.
 * @param format `hex` for Verilog's `$readmemh`, `coe` for Xilinx, `mif` for Intel, or `h` for a C header.
 * @param name The name of a C header's array.
 * @param options `omitLast` leaves out a quarter table's last entry, so that its depth is a power of two.
 * @example
 * const text = exportTable({ phaseBits: 10, amplitudeBits: 14, storage: 'quarter' }, 'coe');
 */
export function exportTable(
  nco: Partial<NcoSettings>,
  format: TableFormat,
  name?: string,
  options: { omitLast?: boolean } = {},
): string {
  const { omitLast } = resolveFields('options', { omitLast: OMIT_LAST_FIELD }, options);
  const settings = resolveSettings(nco);
  return [...encodeTable(settings, buildTable(settings), format, name, omitLast)].join('');
}
