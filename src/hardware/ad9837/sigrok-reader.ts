import { InputError, quote } from '../../core/errors.ts';
import type { Transfer } from './transfers.ts';

/** sigrok-cli's `10-26 spi-1: 21 00` and PulseView's `10-26 SPI: MOSI data: 21`. */
const ANNOTATION = /^(?:(\d+-\d+) +)?spi(?:-\d+)?: *(?:([a-z][a-z ]*): *)?"?([^"]*)"?$/i;

/** Undefined if the lines are no annotations of sigrok's SPI decoder. */
export function readSigrok(lines: string[]): Transfer[] | undefined {
  if (!lines.some((text) => ANNOTATION.test(text))) return undefined;
  const annotations = lines.flatMap((text, index) => {
    // sigrok-cli's own messages come in the same stream.
    if (/^(?:$|#|\/\/|sr: |srd: |cli: )/.test(text)) return [];
    const [, span, row = '', data] = ANNOTATION.exec(text) ?? [];
    if (data === undefined)
      throw new InputError(`line ${index + 1}: ${quote(text)} is not from sigrok's SPI decoder`);
    return { span, row: row.toLowerCase(), values: data.split(' ').filter(Boolean), line: index + 1 };
  });
  const [chosen] = [/^mosi data/, /^mosi transfer/, /^$/]
    .map((name) => annotations.filter(({ row }) => name.test(row)))
    .filter((rows) => rows.length > 0);
  if (!chosen) throw new InputError('it has no "MOSI data" row: export that row of the SPI decoder');
  const framed = chosen.some(({ values }) => values.length > 1);
  return chosen.flatMap(({ span, values, line }, k) =>
    values.map((digits): Transfer => {
      if (digits.length === 1 || (span !== undefined && span === chosen[k - 1]?.span)) {
        throw new InputError(
          `line ${line}: single bits or MISO are mixed with the data: run sigrok-cli with -A spi=mosi-data`,
        );
      }
      if (!/^[\da-f]+$/i.test(digits)) throw new InputError(`line ${line}: ${quote(digits)} is not hex`);
      return { value: Number.parseInt(digits, 16), wide: digits.length > 2, line, frame: framed ? line : 0 };
    }),
  );
}
