import { type Command, Option } from 'commander';
import { parseQuantity } from '../base/quantity.ts';
import { CLOCK_FIELD, NCO_FIELDS, type NcoSettings, resolveSettings } from '../core/settings.ts';
import { addFieldOptions, type Flags, fieldOption, readFields } from './options.ts';
import { addWaveformOptions, readWaveform } from './waveform-option.ts';

const { waveform: _waveform, ...PLAIN_FIELDS } = NCO_FIELDS;

/** `--clock` and a flag for every NCO setting: the same on each command that makes sound. */
export function addNcoOptions(command: Command): Command {
  return addWaveformOptions(addFieldOptions(command, { clock: CLOCK_FIELD, ...PLAIN_FIELDS }));
}

export function readNco(flags: Flags): { clock: number; nco: NcoSettings } {
  const nco = resolveSettings({ ...readFields(PLAIN_FIELDS, flags), waveform: readWaveform(flags) });
  return { clock: flags.clock as number, nco };
}

/** `--clock`, for a command that reads samples. */
export function fileClockOption(): Option {
  return fieldOption('clock', { ...CLOCK_FIELD, help: "sample rate, in place of the file's" });
}

export function pointsOption(): Option {
  return new Option('--points <number>', 'samples in a record: a power of two, 1024 to 2^20').argParser(
    (typed) => parseQuantity('--points', typed),
  );
}
