import { type Command, Option } from 'commander';
import { checkField } from '../base/fields.ts';
import { parseField } from '../base/quantity.ts';
import { READING_FIELDS } from '../formats/captures/capture.ts';
import { fieldOption } from './options.ts';

const OTHER_RADIX_NAMES = new Map(
  Object.entries({
    2: 'binary',
    bin: 'binary',
    8: 'octal',
    oct: 'octal',
    10: 'decimal',
    dec: 'decimal',
    signed: 'decimal',
    unsigned: 'decimal',
    16: 'hex',
    hexadecimal: 'hex',
  }),
);

/** The flags for what a capture file may leave open. */
export function addReadingOptions(command: Command): Command {
  const { column, radix, coding, bits, hold, raw } = READING_FIELDS;
  const parseRadix = (typed: string): string =>
    checkField('--radix', radix, OTHER_RADIX_NAMES.get(typed.toLowerCase()) ?? typed.toLowerCase());
  command
    .option('--column <name>', column.help)
    .addOption(fieldOption('radix', radix, { withDefault: false }).argParser(parseRadix));
  for (const [key, field] of Object.entries({ coding, bits, hold, raw }))
    command.addOption(fieldOption(key, field, { withDefault: false }));
  return command;
}

export function fullScaleOption(): Option {
  const field = READING_FIELDS.fullScale;
  return new Option('--full-scale <peak>', field.help).argParser((typed) =>
    parseField('--full-scale', field, typed.replace(/\s*mV$/, 'e-3').replace(/\s*V$/i, '')),
  );
}
