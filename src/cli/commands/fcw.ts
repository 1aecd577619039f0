import { parseQuantity } from '../../base/quantity.ts';
import { calculateFcw, describeFcw, type FcwOptions } from '../../hardware/calculator.ts';
import { CALCULATOR_FIELDS, RESOLUTION_FIELD } from '../../hardware/fields.ts';
import { addFieldOptions, addOptionalFields, newCommand, printJson } from '../options.ts';

const { accumulatorBits, phaseBits, ...others } = CALCULATOR_FIELDS;
export const command = newCommand('fcw', 'work out a tuning word, its frequency, or the N for a resolution', [
  'fcw --frequency 48MHz --clock 500MHz -N 32',
  'fcw --fcw 0x5FD8 --clock 1MHz -N 20',
  'fcw --resolution 0.05 --clock 8k --json',
])
  .option('-f, --frequency <Hz>', 'frequency wanted', (typed) => parseQuantity('--frequency', typed, 'Hz'))
  .option('--fcw <word>', 'a word, to find its frequency', (typed) => parseQuantity('--fcw', typed));
addOptionalFields(command, { resolution: RESOLUTION_FIELD, accumulatorBits, phaseBits });
addFieldOptions(command, others)
  .option('--json', 'print JSON')
  .action(({ json, ...options }: FcwOptions & { json?: boolean }) => {
    const report = calculateFcw(options);
    if (json) printJson(report);
    else for (const [name, reading] of describeFcw(report)) console.log(name.padEnd(13) + reading);
  });
