import { describeDesigns } from '../../hardware/design/describe.ts';
import { type DesignOptions, design } from '../../hardware/designer.ts';
import { DESIGN_FIELDS, TONE_FIELD } from '../../hardware/fields.ts';
import { pointsOption } from '../capture-options.ts';
import { addFieldOptions, fieldOption, newCommand, printJson } from '../options.ts';

const { sfdr, points: _points, ...others } = DESIGN_FIELDS;
export const command = newCommand('design', 'find the smallest DDS that meets an SFDR, by measuring it', [
  'design --sfdr 90 --resolution 0.05 --clock 8k',
  'design --sfdr 90 --resolution 1 --clock 100MHz --frequency 12.5MHz',
]).addOption(fieldOption('sfdr', sfdr).makeOptionMandatory());
addFieldOptions(command, others)
  .addOption(fieldOption('frequency', { ...TONE_FIELD, symbol: 'f' }))
  .addOption(pointsOption())
  .option('--json', 'print JSON')
  .action(({ json, ...options }: DesignOptions & { json?: boolean }) => {
    const report = design(options);
    if (json) return printJson(report);
    const { rows, notes } = describeDesigns(report);
    const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
    const lines = rows.map((row) =>
      row.map((cell, k) => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k]))).join('   '),
    );
    console.log([...lines, '', ...notes].join('\n'));
  });
