// Saleae's two CSV layouts: `Time [s],Packet ID,MOSI,MISO`, and Logic 2's `name,type,start_time,duration,mosi,miso`.
import { InputError, naming, quote } from '../../base/errors.ts';
import type { Transfer } from './transfers.ts';

const TIME_COLUMN = /^(?:time ?\[s\]|start[_ ]time)$/;
const NUMBER = /^(?:0x[\da-f]+|0b[01 ]+|\d+)$/i;
/** Some 116 days. A larger number is no time since the capture began. */
const MAX_SECONDS = 1e7;
const NAMED_CHARACTERS = new Map(
  Object.entries({ COMMA: 44, "' '": 32, '\\0': 0, '\\t': 9, '\\n': 10, '\\r': 13, '\\\\': 92 }),
);

function splitRow(text: string, separator: string, quoted: boolean): string[] {
  // The older layout writes the byte 0x22 as a bare quotation mark.
  const cells = quoted
    ? Array.from(
        `${text}${separator}`.matchAll(
          new RegExp(` *(?:"((?:[^"]|"")*)" *|([^${separator}]*))${separator}`, 'gy'),
        ),
        ([, inside, bare]) => inside?.replaceAll('""', '"') ?? bare,
      )
    : text.split(separator);
  return cells.map((cell) => (cell === ' ' ? cell : cell.trim()));
}

/** A cell in any radix that Logic shows. Only the whole column tells whether 5 is a number or a character. */
function readCell(cell: string, asText: boolean): { value: number; wide: boolean } {
  const hex = /(?:^0x|^\\x|\(0x)([\da-f]+)\)?$/i.exec(cell)?.[1];
  if (hex) return { value: Number.parseInt(hex, 16), wide: hex.length > 2 };
  const binary = /^0b([01 ]+)$/i.exec(cell)?.[1].replaceAll(' ', '');
  if (binary) return { value: Number.parseInt(binary, 2), wide: binary.length > 8 };
  const decimal = (asText ? /^'(\d+)'$/ : /^(\d+)$/).exec(cell)?.[1];
  const value = decimal
    ? Number(decimal)
    : /^[ -~]$/.test(cell)
      ? cell.charCodeAt(0)
      : NAMED_CHARACTERS.get(cell);
  if (value === undefined)
    throw new InputError(`${quote(cell)} is not a byte or a word: export with the radix set to hexadecimal`);
  return { value, wide: false };
}

/** Seconds, or an ISO 8601 time, whose fraction is finer than a Date's. */
function readTime(cell: string, firstCell: string): number {
  const [stamp, firstStamp] = [cell, firstCell].map((text) =>
    /^(\d{4}-.+?)(\.\d+)?(Z|[+-][\d:]+)?$/.exec(text),
  );
  const seconds =
    stamp && firstStamp
      ? (Date.parse(`${stamp[1]}Z`) - Date.parse(`${firstStamp[1]}Z`)) / 1000 + Number(stamp[2] ?? 0)
      : Number(cell.replace(',', '.').replace('−', '-') || Number.NaN);
  if (!(Math.abs(seconds) < MAX_SECONDS)) throw new InputError(`${quote(cell)} is not a time in seconds`);
  return seconds;
}

/** Undefined if the lines have no such header. */
export function readSaleae(lines: string[]): Transfer[] | undefined {
  const top = lines.findIndex((text) => !/^(?:#|\/\/)/.test(text) && /time ?\[s\]|start[_ ]time/i.test(text));
  if (top < 0) return undefined;
  const separator = /[,;\t]/.exec(lines[top])?.[0] ?? ',';
  const names = splitRow(lines[top].toLowerCase(), separator, true);
  const [mosi, type, packet, analyser] = ['mosi', 'type', 'packet id', 'name'].map((name) =>
    names.indexOf(name),
  );
  const time = names.findIndex((name) => TIME_COLUMN.test(name));
  if (time < 0) return undefined;
  if (mosi < 0 || (type < 0 && packet < 0 && names.some((name) => /cl(?:oc)?k|sck|^channel/.test(name)))) {
    throw new InputError(
      `line ${top + 1} has no column of decoded MOSI data: export the SPI analyser's results, not the raw channels`,
    );
  }

  let frame = 0;
  const quoted = type >= 0 || lines[top].includes('"');
  const rows = lines.flatMap((text, index) => {
    if (index <= top || text === lines[top] || /^(?:# |\/\/|[,;\t"]*$)/.test(text)) return [];
    const cells = splitRow(text, separator, quoted);
    if (cells.length <= mosi && (type < 0 || cells[type] === 'result'))
      throw new InputError(`line ${index + 1}: ${quote(text)} has no MOSI cell`);
    if (/^(?:en|dis)able$/i.test(cells[type])) frame++;
    return cells[mosi] ? { cells, line: index + 1, frame: cells[packet] ?? frame } : [];
  });
  const other = rows.find(({ cells }) => cells[analyser] !== rows[0].cells[analyser]);
  if (other)
    throw new InputError(`line ${other.line}: a second SPI analyser begins: export only that of the chip`);
  const asText = rows.some(({ cells }) => !NUMBER.test(cells[mosi]));
  // Packets that never hold two transfers only count the rows.
  const framed = packet < 0 || rows.some(({ frame }, k) => frame === rows[k + 1]?.frame);
  return rows.map(({ cells, line, frame }) =>
    naming(`line ${line}`, () => ({
      ...readCell(cells[mosi], asText),
      line,
      frame: framed ? frame : 0,
      seconds: readTime(cells[time] ?? '', rows[0].cells[time]),
    })),
  );
}
