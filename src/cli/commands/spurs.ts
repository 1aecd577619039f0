import type { Command } from 'commander';
import { predictSpurs } from '../../analysis/predict.ts';
import { formatQuantity } from '../../core/quantity.ts';
import { fcwToFrequency } from '../../core/words.ts';
import { addCommand, type Flags, printJson, warn } from '../options.ts';
import { spurTable } from '../spur-table.ts';
import { addToneOptions, readTone } from '../tone-options.ts';

function printSpurs(flags: Flags): void {
  const { clock, output, nco, events } = readTone(flags);
  const [{ fcw }] = events;
  const { accumulatorBits, phaseBits, dither, correction, waveform } = nco;
  const spurs = predictSpurs({ accumulatorBits, phaseBits, fcw, clock, output });
  const signed = fcwToFrequency(fcw, clock, accumulatorBits);
  const frequency = output === 'iq' ? signed : Math.abs(signed);
  const plain = dither === 'none' && correction === 'none' && waveform === 'sine';
  const warnings = plain
    ? []
    : ['These are the spurs of a plain sine table: dither, correction and other waveforms change them.'];
  warn(warnings);
  if (flags.json) {
    printJson({ frequency, fcw, sfdr: spurs[0] ? -spurs[0].level : null, spurs, warnings });
    return;
  }
  console.log(`FCW ${fcw} gives ${formatQuantity(frequency, 'Hz', 10)}.`);
  console.log(
    spurs.length > 0 ? spurTable(spurs) : 'It has no truncation spurs: the dropped bits never change.',
  );
}

export function register(program: Command): void {
  const command = addCommand(program, 'spurs', "predict a tone's truncation spurs", [
    'spurs --frequency 1728 -N 24 -B 8 --output iq',
  ]);
  addToneOptions(command).option('--json', 'print JSON').action(printSpurs);
}
