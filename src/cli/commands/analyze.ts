import type { Command } from 'commander';
import { type AnalyzeOptions, measureCapture } from '../../analysis/measure-capture.ts';
import type { Measurement } from '../../analysis/measurement.ts';
import { formatQuantity } from '../../core/quantity.ts';
import { openCapture } from '../../formats/capture.ts';
import { fileClockOption, pointsOption } from '../nco-options.ts';
import { addCommand, printJson, warn } from '../options.ts';
import { withByteSource } from '../read-file.ts';
import { spurTable } from '../spur-table.ts';

function report(measurement: Measurement): string {
  const { frequency, level, sfdr, sinad, snr, thd, enob, noiseFloor, points, averages, spurs } = measurement;
  const figure = (value: number | null, unit: string): string | null =>
    value === null ? null : `${value.toFixed(2)} ${unit}`;
  const rows = {
    frequency: frequency === null ? null : formatQuantity(frequency, 'Hz', 8),
    level: figure(level, 'dBFS'),
    SFDR: figure(sfdr, measurement.sfdrIsNoiseFloor ? 'dB (the noise floor)' : 'dB'),
    SINAD: figure(sinad, 'dB'),
    SNR: figure(snr, 'dB'),
    THD: figure(thd, 'dBc'),
    ENOB: figure(enob, 'bits'),
    'noise floor': figure(noiseFloor, 'dBc'),
    record: `${points} points${averages > 1 ? `, ${averages} averaged` : ''}`,
  };
  const lines = Object.entries(rows).map(([name, text]) => name.padEnd(13) + (text ?? 'not measured'));
  return [...lines, ...(spurs.length > 0 ? ['', spurTable(spurs)] : [])].join('\n');
}

export function register(program: Command): void {
  addCommand(program, 'analyze', 'measure the tone in a WAV or CSV file', [
    'analyze out.wav --iq --points 65536 --json',
  ])
    .argument('<file>', 'WAV or CSV file, or - for standard input')
    .option('--iq', 'take the first two channels as I and Q')
    .addOption(fileClockOption())
    .addOption(pointsOption())
    .option('--json', 'print JSON')
    .action((path: string, flags: AnalyzeOptions & { json?: boolean }) => {
      const { measurement } = withByteSource(path, (source) => measureCapture(openCapture(source), flags));
      warn(measurement.warnings);
      if (flags.json) printJson(measurement);
      else console.log(report(measurement));
    });
}
