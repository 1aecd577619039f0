import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { InputError, quote } from '../base/errors.ts';
import { NCO_FIELDS } from '../core/settings.ts';
import { WAVEFORM_NAMES, type Waveform } from '../core/waveform.ts';
import { cycleOf, MAX_CYCLE_BYTES, readWavetable, WAVETABLE_FIELDS } from '../formats/wavetables/reader.ts';
import { addOptionalFields, type Flags, warn } from './options.ts';
import { readFile } from './read-file.ts';

const CHOICES = `${WAVEFORM_NAMES.join(', ')}, or a WAV or CSV file of one cycle or of a wavetable`;

/** `--waveform`, `--frame` and `--frame-length`. */
export function addWaveformOptions(command: Command): Command {
  const { help, default: initial } = NCO_FIELDS.waveform;
  command.addOption(new Option('--waveform <name|file>', `${help}: ${CHOICES}`).default(initial));
  return addOptionalFields(command, WAVETABLE_FIELDS);
}

export function readWaveform(flags: Flags): Waveform {
  const waveform = flags.waveform as string;
  const { frame, frameLength } = flags as Record<string, number | undefined>;
  const named = WAVEFORM_NAMES.find((name) => name === waveform);
  if (named && (frame ?? frameLength) !== undefined)
    throw new InputError('--frame and --frame-length need a file as the --waveform');
  if (named) return named;
  if (!existsSync(waveform))
    throw new InputError(`--waveform must be ${CHOICES}, and there is no file ${quote(waveform)}`);
  return readFile(waveform, 'a cycle or wavetable', MAX_CYCLE_BYTES, (bytes) => {
    const table = readWavetable(bytes, frameLength);
    const cycle = cycleOf(table, frame);
    if (table.summary)
      console.error(`${waveform}: ${table.summary}; playing frame ${frame ?? table.firstFrame}`);
    warn(table.warnings);
    return cycle;
  });
}
