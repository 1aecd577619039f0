import { type Command, Option } from 'commander';
import { InputError } from '../base/errors.ts';
import { checkRange, numberField } from '../base/fields.ts';
import { formatQuantity, parseQuantity } from '../base/quantity.ts';
import { type Job, SAMPLES_FIELD } from '../core/job.ts';
import { OUTPUT_FIELD, type Output } from '../core/settings.ts';
import { ACW_FIELD, frequencyToFcw, resolution, turnsToPcw, wordRange } from '../core/words.ts';
import { addNcoOptions, readNco } from './nco-options.ts';
import { addFieldOptions, type Flags, fieldOption, readFields, warn } from './options.ts';

const SECONDS_FIELD = numberField({
  label: 'Seconds',
  help: 'length as a time, such as 2 or 250ms',
  unit: 's',
  min: 0,
  max: 1e9,
  default: 1,
});

const WORD_FIELDS = {
  phase: numberField({
    label: 'Phase',
    help: 'phase offset (the PCW) in turns, or in degrees as 90deg',
    unit: 'turns',
    min: -1,
    max: 1,
    default: 0,
  }),
  acw: ACW_FIELD,
};

/** `--samples` or `--seconds`. */
export function addLengthOptions(command: Command): Command {
  return addFieldOptions(command, { samples: SAMPLES_FIELD }).addOption(
    fieldOption('seconds', SECONDS_FIELD).conflicts('samples'),
  );
}

export function readLength(flags: Flags, clock: number): number {
  if (flags.seconds === undefined) return flags.samples as number;
  return checkRange('--seconds × --clock', SAMPLES_FIELD, Math.round((flags.seconds as number) * clock));
}

/** Every flag that describes one steady tone. */
export function addToneOptions(command: Command): Command {
  command
    .option('-f, --frequency <Hz>', 'frequency, such as 1728 or 1.728k; negative turns I/Q the other way')
    .addOption(new Option('--fcw <word>', 'the frequency control word itself').conflicts('frequency'));
  addNcoOptions(command);
  addFieldOptions(command, { ...WORD_FIELDS, output: OUTPUT_FIELD });
  return addLengthOptions(command);
}

function readFcw(flags: Flags, clock: number, bits: number): number {
  if (typeof flags.fcw === 'string') {
    return checkRange('--fcw', wordRange(bits), parseQuantity('--fcw', flags.fcw));
  }
  if (typeof flags.frequency !== 'string') throw new InputError('give the tone a --frequency or an --fcw');
  const frequency = parseQuantity('--frequency', flags.frequency, 'Hz');
  const fcw = frequencyToFcw(frequency, clock, bits);
  if (fcw === 0 && frequency !== 0) {
    const step = formatQuantity(resolution(clock, bits), 'Hz');
    warn([`--frequency rounds to FCW 0, since N = ${bits} tunes in steps of ${step}`]);
  }
  return fcw;
}

/** The tone as a job with one event. */
export function readTone(flags: Flags): Job & { events: [{ at: 0; fcw: number; pcw: number; acw: number }] } {
  const { clock, nco } = readNco(flags);
  const { phase, acw } = readFields(WORD_FIELDS, flags);
  const fcw = readFcw(flags, clock, nco.accumulatorBits);
  return {
    version: 1,
    clock,
    samples: readLength(flags, clock),
    output: flags.output as Output,
    nco,
    events: [{ at: 0, fcw, pcw: turnsToPcw(phase, nco.accumulatorBits), acw }],
  };
}
